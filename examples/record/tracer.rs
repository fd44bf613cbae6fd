//! Writes down a run as it happens: a vertex for each operation, a data edge from where a variable
//! was set to where it is read, and a control edge from each test to what it let run.

use std::collections::BTreeMap;

use serde_json::{Value, json};

pub struct Tracer {
    vertices: Vec<Value>,
    edges: Vec<Value>,
    /// Each variable's value, and the vertex that set it.
    variables: BTreeMap<String, (Value, String)>,
    /// The operation in progress.
    current: String,
    breakpoints: Vec<String>,
}

impl Tracer {
    /// What is set before the first operation is the program's input.
    pub fn new() -> Self {
        let (vertices, current) = (vec![json!({"id": "start"})], "start".into());
        Self { vertices, edges: Vec::new(), variables: BTreeMap::new(), current, breakpoints: Vec::new() }
    }

    /// Begins an operation, which runs because of the vertex `cause`, if any. Gives its id.
    pub fn begin(&mut self, operation: &str, cause: Option<&str>) -> String {
        self.current = format!("v{}", self.vertices.len());
        self.vertices.push(json!({"id": self.current, "operation": operation}));
        if let Some(cause) = cause {
            let id = format!("e{}", self.edges.len() + 1);
            self.edges.push(json!({"id": id, "from": cause, "to": self.current, "kind": "control"}));
        }
        self.current.clone()
    }

    pub fn get(&mut self, name: &str) -> Value {
        let (value, setter) = &self.variables[name];
        let id = format!("e{}", self.edges.len() + 1);
        self.edges.push(json!({"id": id, "from": setter, "to": self.current, "kind": "data", "name": name, "value": value}));
        value.clone()
    }

    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.variables.insert(name.into(), (value.into(), self.current.clone()));
    }

    /// Lets the run be stopped just after the operation in progress.
    pub fn breakpoint(&mut self) {
        self.breakpoints.push(self.current.clone());
    }

    /// The graph as JSON, a line for each vertex and edge. `results` are read by the end vertex.
    pub fn finish(mut self, results: &[&str]) -> String {
        self.current = "end".into();
        self.vertices.push(json!({"id": "end"}));
        for name in results {
            self.get(name);
        }
        let lines =
            |items: &[Value]| items.iter().map(|item| format!("  {item}")).collect::<Vec<_>>().join(",\n");
        let (vertices, edges) = (lines(&self.vertices), lines(&self.edges));
        let mut text = format!(
            "{{\"schema\": 1, \"root\": \"start\",\n \"vertices\": [\n{vertices}],\n \"edges\": [\n{edges}]"
        );
        if !self.breakpoints.is_empty() {
            text += &format!(",\n \"breakpoints\": {}", json!(self.breakpoints));
        }
        text + "}\n"
    }
}
