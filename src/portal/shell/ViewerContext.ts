import { createContext, use } from 'react';
import type { Permission, Viewer } from '../generated/graphql.js';

export const ViewerContext = createContext<Viewer>({ actor: '', permissions: [], sandbox: false });

export function useMay(permission: Permission): boolean {
  return use(ViewerContext).permissions.includes(permission);
}
