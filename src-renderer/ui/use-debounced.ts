import { useEffect, useState } from "react";

/** The value, once it has stood still for a moment. */
export function useDebounced<Value>(value: Value, milliseconds: number = 140): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), milliseconds);
    return () => clearTimeout(timer);
  }, [value, milliseconds]);
  return settled;
}
