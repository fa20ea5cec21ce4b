import { type Context, useContext } from "react";

export function useProvided<Value>(context: Context<Value | undefined>): Value {
  const value = useContext(context);
  if (value === undefined) throw new Error("A component stands outside its provider.");
  return value;
}
