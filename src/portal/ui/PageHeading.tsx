import { type ReactNode, useEffect, useRef } from 'react';

/** Takes the focus when the page or its `stage` is new, since the control that led there is gone. */
export function PageHeading({ title, stage }: { title: string; stage?: string }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} · Rolecall`;
    if (!document.activeElement?.closest('main')) heading.current?.focus();
  }, [title, stage]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {title}
    </h1>
  );
}
