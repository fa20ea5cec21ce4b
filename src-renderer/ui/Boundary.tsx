import { TriangleAlert } from "lucide-react";
import { Component, type ReactNode } from "react";
import { messageOf } from "../data/failure.ts";
import { Button } from "./Button.tsx";
import { Empty } from "./Notice.tsx";

interface State {
  failure?: string;
}

/** Keeps a fault in one part from blanking the window. */
export class Boundary extends Component<{ children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { failure: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    return (
      <Empty
        icon={TriangleAlert}
        title="This part could not be shown"
        actions={<Button onClick={() => location.reload()}>Reload the window</Button>}
      >
        Your files and chats are unharmed. The cause: {this.state.failure}
      </Empty>
    );
  }
}
