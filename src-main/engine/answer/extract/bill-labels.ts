// What the labels of a bill mean, in English, German, French, Spanish, Italian, Dutch, Portuguese, Polish and Nordic languages.
import { words } from "../../text/words.ts";

const LABELS = {
  invoice:
    "invoice,bill,receipt,fee note,rechnung,quittung,kassenbon,beleg,honorarnote,facture,note d honoraires,recu,ticket,factura,recibo,fattura,ricevuta,scontrino,parcella,factuur,fatura,faktura,kvitto,kvittering,lasku",
  "credit-note":
    "credit note,credit memo,credit invoice,gutschrift,stornorechnung,rechnungskorrektur,avoir,facture d avoir,note de credit,nota de credito,factura rectificativa,nota di credito,creditnota,creditfactuur,kreditnota,kreditfaktura,faktura korygujaca",
  quotation:
    "quotation,quote,estimate,proforma,pro forma,proforma invoice,pro forma invoice,purchase order,order confirmation,angebot,kostenvoranschlag,auftragsbestatigung,devis,bon de commande,presupuesto,preventivo,offerta,offerte,orcamento,oferta,offert,tilbud",
  /** Papers that speak of bills, and are none. */
  none: "bank statement,statement of account,account statement,reminder,remittance advice,delivery note,payslip,agreement,contract,kontoauszug,mahnung,zahlungserinnerung,lieferschein,releve,relance,extracto,estratto conto,sollecito,herinnering",
  number:
    "no,nr,n,num,number,nummer,numero,numer,id,inv,rechnungsnummer,rechnungsnr,belegnummer,factuurnummer,fakturanummer,fakturanr",
  reference: "ref,reference,referenz,doc,document",
  date: "date,dated,issued,issue,tax point,datum,vom,rechnungsdatum,belegdatum,du,le,emission,fecha,data,del,factuurdatum,fakturadatum,fakturadato,dato",
  due: "due,pay by,payable by,payment by,direct debit on,fallig,falligkeit,falligkeitsdatum,zahlbar bis,zahlungsziel,echeance,date limite,avant le,vencimiento,scadenza,vervaldatum,vencimento,termin platnosci,forfallodatum,forfaldsdato,forfallsdato",
  supplier:
    "from,bill from,supplier,vendor,seller,sold by,issued by,lieferant,rechnungssteller,verkaufer,fournisseur,emetteur,vendeur,proveedor,emisor,fornitore,cedente,leverancier,fornecedor,sprzedawca",
  customer:
    "to,bill to,billed to,bill for,invoice to,invoiced to,sold to,customer,client,buyer,an,kunde,rechnungsempfanger,rechnungsadresse,facture a,destinataire,cliente,facturar a,destinatario,spett le,spettabile,klant,aan,factuuradres,nabywca,kund",
  total:
    "total,totals,gross,this bill,current charges,new charges,gesamt,gesamtbetrag,gesamtsumme,summe,brutto,bruttobetrag,rechnungsbetrag,totale,totaal,totaalbedrag,factuurbedrag,razem,suma,totalt,summa,i alt,yhteensa",
  payable:
    "grand total,net total,nett total,rounded total,total rounded,after rounding,after adj,ttc,amount due,total due,balance due,balance,payable,to pay,please pay,endbetrag,zahlbetrag,zu zahlen,net a payer,a payer,a pagar,da pagare,netto a pagare,te betalen,do zaplaty,att betala,a betale",
  net: "net,subtotal,sub total,netto,nettobetrag,nettosumme,zwischensumme,ht,sous total,base imponible,imponibile,subtotale,subtotaal,taxable",
  tax: "vat,tax,gst,hst,pst,sst,mwst,ust,umsatzsteuer,mehrwertsteuer,tva,iva,imposta,btw,moms,mva,alv",
  including: "incl,inc,including,inclusive,included,includes,with,inkl,inklusive,incluido,inclusa,inclusief,con,com",
  excluding: "excl,ex,excluding,exclusive,before,without,exkl,ohne,hors,sin,esclusa,exclusief,sem",
  paid: "cash,paid,tendered,tender,received,deposit,payment,payments,visa,mastercard,card,bar,gegeben,bezahlt,anzahlung,especes,acompte,efectivo,pagado,contanti,acconto,betaald",
  change: "change,change due,ruckgeld,rendu,cambio,resto,wisselgeld",
  carried: "previous,last bill,brought forward,arrears,opening balance,saldo anterior,solde precedent",
  /** What makes a total, a date or a number that of something else. */
  other:
    "qty,quantity,items,item,discount,saving,savings,rounding,points,order,po,account,phone,tel,fax,reg,iban,period,delivery,ship to,shipped,valid,rabatt,kundennummer,lieferdatum,leistungsdatum,remise,commande,livraison,descuento,pedido,sconto,ordine,korting",
} as const;

export type Label = keyof typeof LABELS;

const LONGEST_WORDS = 3;
const MEANINGS = new Map(
  Object.entries(LABELS).flatMap(([label, all]) => all.split(",").map((phrase) => [phrase, label as Label] as const)),
);

export interface LabelInText {
  label: Label;
  start: number;
  end: number;
}

/** In order. Of two that overlap, the longer counts: "sub total" is no total. */
export function labelsIn(text: string): LabelInText[] {
  const all = words(text.replace(/[º°]/g, " "));
  const found: LabelInText[] = [];
  for (let at = 0; at < all.length; at++)
    for (let length = LONGEST_WORDS; length > 0; length--) {
      const own = all.slice(at, at + length);
      const label = MEANINGS.get(own.map((word) => word.text).join(" "));
      if (!label) continue;
      found.push({ label, start: own[0]?.start ?? 0, end: own.at(-1)?.end ?? 0 });
      at += own.length - 1;
      break;
    }
  return found;
}

export function meaningsOf(text: string): Label[] {
  return labelsIn(text).map(({ label }) => label);
}
