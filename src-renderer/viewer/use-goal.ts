import type { Virtualizer } from "@tanstack/react-virtual";
import { useEffect, useState } from "react";
import { CURRENT_MARK, Follower } from "./follower.ts";
import type { Goal } from "./open-file.ts";

/** Goes to each new goal once, so that the reader is free to leave it. `row` is the list's row that holds it. */
export function useGoal(
  list: Virtualizer<HTMLElement, Element>,
  goal: Goal | undefined,
  row: number | undefined,
): Follower {
  const [follower] = useState(() => new Follower(list));
  useEffect(() => {
    if (!goal || row === undefined) return;
    const aim = goal.isMarked
      ? { selector: CURRENT_MARK, at: 1 / 3 }
      : { selector: `[data-block="${goal.block}"]`, at: 0.01 };
    follower.follow({ row, ...aim });
    return () => follower.stop();
  }, [follower, goal, row]);
  return follower;
}
