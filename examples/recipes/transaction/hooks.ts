import type { WrapContext } from "fnwrap";
import sqlite from "node-sqlite3-wasm";

export const db = new sqlite.Database(":memory:");

/** Savepoints nest, so wrapped functions may call one another. For synchronous functions. */
export class Transaction implements WrapContext {
  before(): void {
    db.exec("SAVEPOINT call");
  }

  after(): void {
    db.exec("RELEASE call");
  }

  onError(): void {
    db.exec("ROLLBACK TO call; RELEASE call");
  }
}
