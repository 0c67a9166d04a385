import { db } from "./hooks.js";

db.exec("CREATE TABLE account (name TEXT, balance INTEGER CHECK (balance >= 0))");
db.exec("INSERT INTO account VALUES ('savings', 100), ('rent', 0)");

function add(name: string, amount: number): void {
  db.run("UPDATE account SET balance = balance + ? WHERE name = ?", [amount, name]);
}

function transfer(from: string, to: string, amount: number): void {
  add(to, amount);
  add(from, -amount);
}

transfer("savings", "rent", 60);
try {
  transfer("savings", "rent", 60);
} catch {
  console.log("refused");
}
for (const { name, balance } of db.all("SELECT * FROM account")) console.log(`${name} ${balance}`);
