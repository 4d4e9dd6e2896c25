import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src/portal',
  // Relative to the page at /portal, so that it works under any path prefix.
  base: './',
  logLevel: 'warn',
  build: {
    outDir: '../../dist/portal',
    assetsDir: 'portal/assets',
    emptyOutDir: true,
    // The portal's content security policy allows no data: addresses.
    assetsInlineLimit: 0,
    // The bundle ships other people's code, so their licences go with it.
    license: { fileName: 'licenses.md' },
    rollupOptions: {
      // "use client" means something only to servers that render React.
      onwarn: (warning, warn) => (warning.code === 'MODULE_LEVEL_DIRECTIVE' ? undefined : warn(warning)),
    },
  },
});
