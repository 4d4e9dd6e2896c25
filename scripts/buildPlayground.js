// Renders GraphiQL into one compressed page, so that the server needs neither its package nor a CDN.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { renderGraphiQL } from '@graphql-yoga/render-graphiql';

const page = renderGraphiQL({ title: 'Rolecall playground' });
const start = page.lastIndexOf('YogaGraphiQL.renderYogaGraphiQL(');
if (start === -1) throw new Error("GraphiQL's page no longer ends with the call that the build replaces.");

const ourStart = readFileSync(new URL('playgroundStart.js', import.meta.url), 'utf8');
// A layout animation at start-up leaves the tabs with an offset that shows once one has focus,
// so a tab jumps from under the pointer and the click misses it.
const style = '<style>.graphiql-tab { transform: none !important }</style>';
const ending = `</script>${style}<script type="module">${ourStart}</script></body></html>`;
mkdirSync('dist', { recursive: true });
writeFileSync('dist/playground.html.gz', gzipSync(page.slice(0, start) + ending));
