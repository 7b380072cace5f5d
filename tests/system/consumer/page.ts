import { explain, PresentationRequest } from 'attesta';
import { discoverWallets } from 'attesta/wallet';

document.body.textContent = explain(PresentationRequest.fromJSON(location.hash.slice(1)));
void discoverWallets();
