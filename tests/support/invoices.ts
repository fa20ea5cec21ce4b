/** Invoices as three suppliers lay them out. */
export const INVOICES = {
  "Invoices/alder-1041.txt":
    "Alder Timber Ltd\n\nINVOICE\n\nSupplier: Alder Timber Ltd\nInvoice number: A-1041\nInvoice date: 4 March 2025\nPayment due: 3 April 2025\n\nOak boards £1,000.00\nVAT £200.00\nTotal: £1,200.00",
  "Invoices/alder-1077.txt":
    "Alder Timber Ltd\n\nINVOICE\n\nSupplier: Alder Timber Ltd\nInvoice number: A-1077\nInvoice date: 19 May 2025\nPayment due: 18 June 2025\n\nPine beams £250.00\nVAT £50.00\nTotal: £300.00",
  "Invoices/brook-88.md":
    "# Invoice 88\n\nThis invoice is from Brook Plumbing, and is dated January 12, 2025.\n\nWe replaced the boiler's valve. The total amount is £95.50, including VAT of £15.92.",
  "Invoices/cove-2.html":
    "<h1>Invoice</h1><table><tr><td>Supplier</td><td>Cove Glass</td></tr><tr><td>Invoice date</td><td>2025-02-27</td></tr><tr><td>Due date</td><td>2025-03-29</td></tr><tr><td>Total</td><td>£2,040.00</td></tr></table>",
};

export const LEASES = {
  "Leases/elm.md":
    "# Elm Road lease\n\nThe rent is €900 a month. The tenant may keep one cat.\n\nThis lease is governed by the laws of Ireland. Either side may end it with sixty (60) days of notice.\n\nDisputes are settled by arbitration in Dublin.",
  "Leases/mill.md":
    "# Mill Lane lease\n\nThe rent is €1,150 a month, paid on the first day.\n\nThe law of Scotland governs this lease. Three months of notice are needed to end it.",
  "Leases/quay.md":
    "# Quay Street lease\n\nThe rent is €780 a month.\n\nThe tenant looks after the garden and the gutters.",
};
