// Which query "Debug this query" means.
import * as vscode from "vscode";

let lastTyped = "";

/** The argument for `command`: the selection, or else the comment or test at the cursor, or else what is typed. */
export async function chooseQuery({ document, selection }: vscode.TextEditor, command: string): Promise<unknown> {
  const uri = document.uri.toString();
  const selected = document.getText(selection).replace(/^\s*%+/gm, "").trim();
  if (selected) return { uri, goal: selected };
  const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>("vscode.executeCodeLensProvider", document.uri);
  const { line } = selection.active;
  const lens = lenses.find((lens) => lens.command?.command === command && lens.range.start.line <= line && line <= lens.range.end.line);
  if (lens) return lens.command?.arguments?.[0];
  const goal = await vscode.window.showInputBox({ prompt: "The query", placeHolder: "isort([3,2,1], Sorted)", value: lastTyped });
  if (!goal?.trim()) return undefined;
  lastTyped = goal;
  return { uri, goal };
}
