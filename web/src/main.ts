import './no-eval.js';
import { connectWallet } from './connect.js';
import { showHoldings } from './holdings.js';
import { showOffer } from './ticket.js';

showOffer();
const wallet = await connectWallet();
await showHoldings(wallet);
showOffer(wallet);
