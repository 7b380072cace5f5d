import { createHash } from 'node:crypto';
import type { FastifyReply } from 'fastify';

const STYLE =
  ':root{color-scheme:light dark}body{font:1.1rem/1.5 system-ui;max-width:30rem;margin:20vh auto;padding:0 1rem}';
const CLOSE = 'window.close()';

const allow = (source: string): string =>
  `'sha256-${createHash('sha256').update(source).digest('base64')}'`;
const POLICY = `default-src 'none'; style-src ${allow(STYLE)}; script-src ${allow(CLOSE)}; frame-ancestors 'none'`;

interface Page {
  title: string;
  text: string;
  /** Closes the popup that it is shown in. */
  closes?: boolean;
}

export function sendPage(reply: FastifyReply, { title, text, closes }: Page): FastifyReply {
  return reply
    .type('text/html; charset=utf-8')
    .header('content-security-policy', POLICY)
    .send(
      `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
<title>${escape(title)}</title><style>${STYLE}</style>
<h1>${escape(title)}</h1><p>${escape(text)}</p>${closes ? `<script>${CLOSE}</script>` : ''}</html>`,
    );
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
