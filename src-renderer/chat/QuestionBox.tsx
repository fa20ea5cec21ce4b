import type { ComponentProps, ReactNode } from "react";

const MAX_LENGTH = 20_000;

interface Props extends ComponentProps<"textarea"> {
  /** Without it, Escape is left to the window. */
  onEscape?(): void;
}

/** Enter sends its form, and Shift+Enter starts a line. */
export function QuestionBox({ onEscape, onKeyDown, ...rest }: Props): ReactNode {
  return (
    <textarea
      // biome-ignore lint/a11y/noAutofocus: typing a question is what the user came for
      autoFocus
      dir="auto"
      rows={1}
      maxLength={MAX_LENGTH}
      onKeyDown={(event) => {
        // In Chinese and Japanese input these keys settle or drop the word being composed.
        if (event.nativeEvent.isComposing) return;
        onKeyDown?.(event);
        if (event.defaultPrevented) return;
        if (event.key === "Escape" && onEscape) {
          event.preventDefault();
          onEscape();
        }
        if (event.key !== "Enter" || event.shiftKey) return;
        event.preventDefault();
        event.currentTarget.form?.requestSubmit();
      }}
      {...rest}
    />
  );
}
