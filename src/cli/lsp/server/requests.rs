//! The reply to each request.

use super::{Refusal, Server};
use crate::cli::lsp::analysis::Analysis;
use crate::cli::lsp::{actions, browsing, diagnostics};
use crate::report::panel;
use lsp_server::ErrorCode;
use lsp_types::{CodeActionKind, Position, Range, TextDocumentSyncKind, Uri};
use serde_json::{Value, from_value, json};

impl Server {
    pub(super) fn answer(&mut self, method: &str, mut params: Value) -> Result<Value, Refusal> {
        let mut take = |pointer: &str| params.pointer_mut(pointer).map(Value::take).unwrap_or_default();
        match (method, &self.capabilities) {
            _ if self.is_shut_down => {
                Err(Refusal(ErrorCode::InvalidRequest, "the server is shut down".into()))
            }
            ("initialize", _) => Ok(self.initialize(take("/capabilities"))),
            (_, None) => Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first".into())),
            ("shutdown", _) => {
                self.end_all_tasks();
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            ("workspace/executeCommand", _) => self
                .execute(&from_value::<String>(take("/command"))?, take("/arguments/0"))
                .map(|()| Value::Null),
            ("cutset/page", _) => Ok(panel::page(&from_value::<String>(take("/nonce"))?).into()),
            _ if let Some(subject) = method.strip_prefix("textDocument/") => {
                let uri = from_value(take("/textDocument/uri"))?;
                match self.analysis(&self.documents.path(&uri)) {
                    Ok(analysis) => self.answer_about(subject, &params, &uri, &analysis),
                    Err(_) => Ok(Value::Null),
                }
            }
            _ => Err(unknown(method)),
        }
    }

    fn initialize(&mut self, capabilities: Value) -> Value {
        self.capabilities = Some(capabilities);
        self.documents.has_versioned_edits = self.supports("/workspace/workspaceEdit/documentChanges");
        json!({
            "serverInfo": {"name": "cutset", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "textDocumentSync": {"openClose": true, "change": TextDocumentSyncKind::FULL, "save": true},
                "definitionProvider": true,
                "referencesProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "completionProvider": {},
                "codeActionProvider": true,
                "codeLensProvider": {},
                "executeCommandProvider": {"commands": [actions::RUN, actions::DEBUG, actions::STOP]},
            },
        })
    }

    fn answer_about(
        &mut self,
        subject: &str,
        params: &Value,
        uri: &Uri,
        analysis: &Analysis,
    ) -> Result<Value, Refusal> {
        let position = || from_value::<Position>(params["position"].clone());
        Ok(match subject {
            "definition" => json!(browsing::definitions(analysis, position()?, &self.documents)),
            "references" => {
                let paths =
                    Vec::from_iter(self.documents.open.keys().cloned().chain([self.documents.path(uri)]));
                let all = Vec::from_iter(paths.iter().filter_map(|path| self.analysis(path).ok()));
                let includes_heads = params["context"]["includeDeclaration"] == true;
                json!(browsing::references(analysis, position()?, includes_heads, &all, &self.documents))
            }
            "documentSymbol" => {
                let is_flat =
                    !self.supports("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
                browsing::outline(analysis, is_flat.then_some(uri)).into()
            }
            "hover" => json!(browsing::hover(analysis, position()?)),
            "completion" => json!(browsing::completions(analysis, position()?)),
            "codeLens" => json!(actions::lenses(analysis, uri)),
            "codeAction" => {
                let kinds = from_value(params["context"]["only"].clone())?;
                self.code_actions(analysis, uri, from_value(params["range"].clone())?, kinds).into()
            }
            _ => return Err(unknown(subject)),
        })
    }

    fn code_actions(
        &self,
        analysis: &Analysis,
        uri: &Uri,
        lines: Range,
        only: Option<Vec<CodeActionKind>>,
    ) -> Vec<Value> {
        let (documents, mut all) = (&self.documents, Vec::new());
        if only.as_ref().is_none_or(|kinds| kinds.contains(&CodeActionKind::QUICKFIX)) {
            if !self.results.fixes.is_empty() && documents.still_hold(&self.results.sources) {
                all.extend(diagnostics::verdict_fixes(&documents.path(uri), lines, &self.results, documents));
            }
            all.extend(diagnostics::finding_fixes(analysis, lines, documents));
        }
        if only.is_none() && !self.has_panel() {
            let stop = self.task.as_ref().map(|_| actions::stop_command());
            all.extend(
                actions::commands_on(analysis, uri, lines).iter().chain(&stop).map(|command| json!(command)),
            );
        }
        all
    }
}

fn unknown(method: &str) -> Refusal {
    Refusal(ErrorCode::MethodNotFound, format!("cutset has no `{method}`"))
}
