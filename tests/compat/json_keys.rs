//! Each command's JSON has the release's keys, with the same types. It may have more.

use serde_json::Value;

use crate::shell::{Shell, entries};

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(number) if number.is_f64() => "float",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

/// The values at a path such as `/blocks/*/name`.
fn values_at<'a>(document: &'a Value, path: &str) -> Vec<&'a Value> {
    let mut values = vec![document];
    for step in path.split('/').skip(1) {
        values = if step == "*" {
            values.into_iter().filter_map(Value::as_array).flatten().collect()
        } else {
            values.into_iter().filter_map(|value| value.get(step)).collect()
        };
    }
    values
}

fn assert_keys(list: &str) {
    let shell = Shell::new();
    let sections: Vec<_> = list.split("\n$ ").skip(1).collect();
    assert!(!sections.is_empty());
    let mut faults = Vec::new();
    for section in sections {
        let (command, keys) = section.split_once('\n').unwrap();
        let output = shell.run(command);
        let document: Value =
            serde_json::from_slice(&output.stdout).unwrap_or_else(|error| panic!("{command}: {error}: {output:?}"));
        assert_eq!(document["schema"], 1, "{command}");
        for key in entries(keys) {
            let (path, types) = key.split_once(' ').unwrap();
            let values = values_at(&document, path);
            let has_other_type = |value: &&Value| !types.split('|').any(|name| name == type_name(value));
            if values.is_empty() {
                faults.push(format!("{command}: {path} is gone"));
            } else if let Some(value) = values.into_iter().find(has_other_type) {
                faults.push(format!("{command}: {path} was {types}, and is {}", type_name(value)));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn of_eval_metrics_and_stiffness() {
    assert_keys(include_str!("release/json-keys.txt"));
}

#[test]
#[ignore = "needs a GPU driver"]
fn of_adapters_conform_and_eval_on_the_gpu() {
    assert_keys(include_str!("release/gpu-json-keys.txt"));
}
