import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { type Payload, useChangeMutation } from '../api/useChangeMutation.js';
import { Button } from './Button.js';
import { Problems } from './Problems.js';

interface Props {
  readonly title: string;
  readonly action: string;
  readonly children: ReactNode;
  readonly canExpire?: boolean;
  readonly send: (options: { comment?: string; revertAt?: string }) => Promise<Payload>;
  readonly onAccepted: (id: string) => void;
  readonly onClose: () => void;
}

/** A modal form that sends one mutation with a comment, and stays open to show what was refused. */
export function ChangeForm({
  title,
  action,
  children,
  canExpire,
  send,
  onAccepted,
  onClose,
}: Props): ReactNode {
  const titleId = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  const comment = useRef<HTMLInputElement>(null);
  const expiry = useRef<HTMLInputElement>(null);
  const { run, busy, problems } = useChangeMutation(onAccepted);

  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing before React removes it gives the focus back to the button that opened it.
    return () => element?.close();
  }, []);

  const submit = (): Promise<Payload> =>
    send({
      comment: comment.current?.value || undefined,
      revertAt: expiry.current?.value ? new Date(expiry.current.value).toISOString() : undefined,
    });

  return (
    <dialog ref={dialog} aria-labelledby={titleId} onCancel={onClose}>
      <form
        className="fields"
        onSubmit={(event) => {
          event.preventDefault();
          run(submit);
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
        <label>
          Comment (optional)
          <input ref={comment} autoComplete="off" />
        </label>
        {canExpire && (
          <label>
            Revert automatically at (optional, your local time)
            <input ref={expiry} type="datetime-local" max="9999-12-31T23:59" />
          </label>
        )}
        <Problems messages={problems} />
        <div className="row end">
          <Button onClick={onClose}>Close</Button>
          <Button type="submit" tone="primary" disabled={busy}>
            {busy ? 'Working…' : action}
          </Button>
        </div>
      </form>
    </dialog>
  );
}
