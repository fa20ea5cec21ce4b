import { Search } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

interface FieldProps {
  label: string;
  hint?: ReactNode;
  /** The control stands beside its label, not under it. */
  inline?: boolean;
  /** What is wrong with its value, in plain words. */
  problem?: string;
  children(control: { id: string; "aria-describedby"?: string; "aria-invalid"?: boolean }): ReactNode;
}

export function Field({ label, hint, inline, problem, children }: FieldProps): ReactNode {
  const id = useId();
  const hintId = hint ? `${id}-hint` : undefined;
  return (
    <div className={inline ? "field inline" : "field"}>
      <div>
        <label htmlFor={id}>{label}</label>
        {hint && <p id={hintId}>{hint}</p>}
      </div>
      {children({
        id,
        "aria-describedby": problem ? `${id}-problem` : hintId,
        "aria-invalid": problem ? true : undefined,
      })}
      {problem && (
        <p id={`${id}-problem`} className="problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}

interface SwitchProps {
  label: string;
  hint?: ReactNode;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function Switch({ label, hint, checked, onChange }: SwitchProps): ReactNode {
  return (
    <Field inline label={label} hint={hint}>
      {(control) => (
        <button
          {...control}
          type="button"
          role="switch"
          className="switch"
          aria-checked={checked}
          onClick={() => onChange(!checked)}
        />
      )}
    </Field>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  /** Each value with its wording. */
  options: Record<Value, string>;
  value: Value;
  look?: "segments" | "tabs";
  onChange(value: NoInfer<Value>): void;
}

/** One of a few. They are radio buttons, so the arrow keys work. */
export function Choice<Value extends string>({
  label,
  options,
  value,
  look = "segments",
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const name = useId();
  return (
    <div className={`choice ${look}`} role="radiogroup" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          {options[option]}
        </label>
      ))}
    </div>
  );
}

interface SearchBoxProps extends Omit<ComponentProps<"input">, "onChange"> {
  label: string;
  onChange(text: string): void;
}

export function SearchBox({ label, onChange, className = "", ...rest }: SearchBoxProps): ReactNode {
  return (
    <div className={`search-box ${className}`}>
      <Search aria-hidden />
      <input
        type="search"
        dir="auto"
        aria-label={label}
        placeholder={label}
        maxLength={500}
        onChange={(event) => onChange(event.target.value)}
        {...rest}
      />
    </div>
  );
}

/** A row like an inline field, whose controls name themselves. */
export function Setting({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="field inline">
      <div>
        <strong dir="auto">{label}</strong>
        {hint && <p>{hint}</p>}
      </div>
      {children && <div className="row">{children}</div>}
    </div>
  );
}

export function Tick({ label, checked, onChange }: Omit<SwitchProps, "hint">): ReactNode {
  return (
    <label className="tick">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}
