import { registerKind } from './kind.js';
import { noneKind } from './none.js';
import { proofKind } from './proof.js';
import { signatureKind } from './signature.js';

registerKind(signatureKind);
registerKind(noneKind);
registerKind(proofKind);
