/** A destination that this process has locked. */
export interface Transaction {
  readonly destination: string;
  /** The folder in the destination that holds the journal and the backups of replaced files. */
  readonly work: string;
  /** How many folders, from the destination upwards, were created for this transaction. */
  readonly createdFolders: number;
}
