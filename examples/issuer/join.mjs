// Asks the issuer in members.mjs for a native credential, with a new throwaway key as the wallet.
import { encodeMinaSignature, HttpIssuer } from 'attesta/client';
import Client from 'mina-signer';

const [service = 'http://127.0.0.1:8080', code = 'example-code-1'] = process.argv.slice(2);

const signer = new Client({ network: 'testnet' });
const { privateKey, publicKey } = signer.genKeys();
const wallet = {
  getSubjectId: async () => ({ type: 'mina:publickey', key: publicKey }),
  getChainId: async () => 'mina:devnet',
  sign: async ({ message }) =>
    encodeMinaSignature(signer.signMessage(message, privateKey).signature),
};

try {
  const issuer = new HttpIssuer(`${service}/issuers/member`);
  const credential = await issuer.requestCredential({ wallet, claims: { code } });
  console.log(JSON.stringify(credential, null, 2));
} catch (error) {
  console.error(`${error.code}: ${error.message}`);
  process.exitCode = 1;
}
