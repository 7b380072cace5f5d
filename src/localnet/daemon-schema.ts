import { buildSchema } from 'graphql';

/** The part of the Mina daemon's schema that o1js, zkapp-cli and Attesta use. */
export const daemonSchema = buildSchema(`
  scalar PublicKey
  scalar TokenId
  scalar ZkappCommandInput

  type Balance { total: String! }
  type Timing {
    initialMinimumBalance: String cliffTime: String cliffAmount: String
    vestingPeriod: String vestingIncrement: String
  }
  type VerificationKeyPermission { auth: String! txnVersion: String! }
  type Permissions {
    editState: String! access: String! send: String! receive: String! setDelegate: String!
    setPermissions: String! setVerificationKey: VerificationKeyPermission! setZkappUri: String!
    editActionState: String! setTokenSymbol: String! incrementNonce: String!
    setVotingFor: String! setTiming: String!
  }
  type VerificationKey { verificationKey: String! hash: String! }
  type Delegate { publicKey: PublicKey! }
  type Account {
    publicKey: PublicKey! token: TokenId! nonce: String inferredNonce: String balance: Balance!
    tokenSymbol: String receiptChainHash: String timing: Timing! permissions: Permissions
    delegateAccount: Delegate votingFor: String zkappState: [String!] actionState: [String!]
    verificationKey: VerificationKey provedState: Boolean zkappUri: String
  }

  type FeePayerBody { publicKey: PublicKey! fee: String! nonce: String! }
  type FeePayer { body: FeePayerBody! }
  type UpdateBody { publicKey: PublicKey! useFullCommitment: Boolean! incrementNonce: Boolean! }
  type AccountUpdate { body: UpdateBody! }
  type ZkappCommand { memo: String! feePayer: FeePayer! accountUpdates: [AccountUpdate!]! }
  type FailureReason { index: String failures: [String!]! }
  type ZkappCommandResult {
    id: String! hash: String! zkappCommand: ZkappCommand! failureReason: [FailureReason]
  }

  type EpochLedger { hash: String! totalCurrency: String! }
  type EpochData {
    ledger: EpochLedger! seed: String! startCheckpoint: String! lockCheckpoint: String!
    epochLength: String!
  }
  type ConsensusState {
    blockHeight: String! slot: String! slotSinceGenesis: String! epoch: String! epochCount: String!
    minWindowDensity: String! totalCurrency: String!
    stakingEpochData: EpochData! nextEpochData: EpochData!
  }
  type BlockchainState {
    snarkedLedgerHash: String! stagedLedgerHash: String! date: String! utcDate: String!
    stagedLedgerProofEmitted: Boolean
  }
  type ProtocolState {
    previousStateHash: String! blockchainState: BlockchainState! consensusState: ConsensusState!
  }
  type Transactions { zkappCommands: [ZkappCommandResult!]! }
  type Block { stateHash: String! protocolState: ProtocolState! transactions: Transactions! }

  type GenesisConstants { genesisTimestamp: String! coinbase: String! accountCreationFee: String! }
  type ConsensusConfiguration { epochDuration: Float! k: Int! slotDuration: Int! slotsPerEpoch: Int! }
  type DaemonStatus { syncStatus: SyncStatus! consensusConfiguration: ConsensusConfiguration! }
  enum SyncStatus { BOOTSTRAP SYNCED }
  enum TransactionStatus { INCLUDED PENDING UNKNOWN }

  type Query {
    syncStatus: SyncStatus!
    networkID: String!
    "Not in Mina's schema." includesAtOnce: Boolean!
    genesisConstants: GenesisConstants!
    daemonStatus: DaemonStatus!
    account(publicKey: PublicKey!, token: TokenId): Account
    bestChain(maxLength: Int): [Block!]
    pooledZkappCommands(publicKey: PublicKey, hashes: [String!]): [ZkappCommandResult!]!
    transactionStatus(zkappTransaction: ID): TransactionStatus!
  }

  input SendZkappInput { zkappCommand: ZkappCommandInput! }
  type SendZkappPayload { zkapp: ZkappCommandResult! }
  type Mutation { sendZkapp(input: SendZkappInput!): SendZkappPayload! }
`);
