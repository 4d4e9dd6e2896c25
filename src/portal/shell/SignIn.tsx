import { type ReactNode, useState } from 'react';
import { credential } from '../api/credential.js';
import { queryClient } from '../api/queryClient.js';
import icon from '../icon.svg';
import { Button } from '../ui/Button.js';
import { Problems } from '../ui/Problems.js';

export function SignIn({ refusal }: { refusal: string }): ReactNode {
  const [key, setKey] = useState('');
  return (
    <main className="sign-in">
      <form
        className="card fields"
        onSubmit={(event) => {
          event.preventDefault();
          credential.set(key.trim());
          void queryClient.resetQueries();
        }}
      >
        <h1 className="brand">
          <img src={icon} alt="" /> Sign in to Rolecall
        </h1>
        <p className="muted">
          This server changes a real LaunchDarkly account. Your key is kept until you close this tab.
        </p>
        <label>
          API key or sign-in token
          <input
            type="password"
            autoComplete="off"
            autoFocus
            required
            pattern="\s*[!-~]+\s*"
            title="The key alone, with no spaces"
            value={key}
            onChange={(event) => setKey(event.target.value)}
          />
        </label>
        <Problems messages={credential.get() ? [refusal] : []} />
        <Button type="submit" tone="primary">
          Sign in
        </Button>
      </form>
    </main>
  );
}
