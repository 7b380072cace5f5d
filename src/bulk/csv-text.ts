/** A spreadsheet's file as a stream of text, whatever it was saved as. */
import { isAscii, isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError } from '../errors.js';
import { fileError } from '../io/files.js';
import { assertIsText, detectUnicode, excerpt } from '../io/text.js';

/** Chunks of text with `\n` line ends. A file that marks itself as Unicode overrides `encoding`. */
export async function* textChunks(path: string, encoding?: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let heldReturn = '';
  for await (const bytes of byteChunks(path)) {
    decoder ??= decoderFor(bytes, encoding);
    const text = heldReturn + decode(decoder, bytes);
    // The next chunk may begin with the other half of a CRLF.
    heldReturn = /\r{0,2}$/.exec(text.slice(-2))?.[0] ?? '';
    yield text.slice(0, text.length - heldReturn.length).replace(/\r{0,2}\n|\r/g, '\n');
  }
  if (decoder !== undefined) decode(decoder, undefined);
}

async function* byteChunks(path: string): AsyncGenerator<Buffer> {
  try {
    const found = await stat(path);
    if (!found.isFile() && !found.isDirectory()) {
      throw new Error('it is read more than once, so it must be a file and not a pipe');
    }
    yield* createReadStream(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function decoderFor(head: Buffer, stated: string | undefined): TextDecoder {
  assertIsText(head);
  const marked = detectUnicode(head);
  // Legacy text with accents is almost never valid UTF-8. The cut avoids half a character.
  const lines = head.subarray(0, head.lastIndexOf(0x0a) + 1 || head.length);
  const isUnicode = marked !== 'utf-8' || (isUtf8(lines) && !isAscii(lines));
  try {
    const chosen = new TextDecoder(stated?.trim() ?? marked, { fatal: true });
    return isUnicode ? new TextDecoder(marked, { fatal: true }) : chosen;
  } catch {
    throw new InputError(
      'ENCODING_UNKNOWN',
      `unknown encoding ${excerpt(stated ?? '', 40)}; try windows-1252, windows-1251 or macintosh`,
    );
  }
}

function decode(decoder: TextDecoder, bytes: Buffer | undefined): string {
  try {
    return decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    throw new InputError(
      'ENCODING_UNKNOWN',
      `not valid ${decoder.encoding.toUpperCase()} text; save it as "CSV UTF-8", or name its code page, as in --encoding windows-1252`,
    );
  }
}
