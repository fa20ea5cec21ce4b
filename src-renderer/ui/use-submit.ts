import { type SubmitEvent, useRef, useState } from "react";
import { messageOf } from "../data/failure.ts";
import { useToasts } from "./Toasts.tsx";

/** By the name of the field. */
export type Problems = Record<string, string | undefined>;

interface Submitting {
  busy: boolean;
  problems: Problems;
  failure?: string;
  onSubmit(event: SubmitEvent<HTMLFormElement>): void;
}

/** Sends a form once, however often it is pressed. A problem or a failure shows in it, and nothing need be typed again. */
export function useSubmit(
  check: (form: HTMLFormElement) => Problems,
  send: (form: HTMLFormElement) => Promise<unknown>,
): Submitting {
  const { complain } = useToasts();
  const [state, setState] = useState<Omit<Submitting, "onSubmit">>({ busy: false, problems: {} });
  const isUnderWay = useRef(false);

  async function submit(form: HTMLFormElement): Promise<void> {
    const problems = check(form);
    const faulty = [...form.querySelectorAll<HTMLInputElement | HTMLSelectElement>("input, select")].find(
      ({ name }) => problems[name],
    );
    setState({ busy: !faulty, problems });
    if (faulty) return faulty.focus();
    isUnderWay.current = true;
    try {
      await send(form);
      setState({ busy: false, problems });
    } catch (error) {
      // Its dialog may have been hidden meanwhile.
      if (!form.isConnected) complain(error);
      setState({ busy: false, problems, failure: messageOf(error) });
      form.querySelector("input")?.select();
    } finally {
      isUnderWay.current = false;
    }
  }

  function onSubmit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (!isUnderWay.current) void submit(event.currentTarget);
  }
  return { ...state, onSubmit };
}
