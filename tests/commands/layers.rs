//! The source keeps to the layers that `docs/architecture.md` lists, and its imports run in no circle.
#![expect(clippy::unwrap_used, reason = "a failure here should fail the test")]

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};

/// A module or an item, by its names below the crate's root.
type ItemPath = Vec<String>;

/// What the source refers to, leaving out tests.
#[derive(Default)]
struct Imports {
    modules: BTreeSet<ItemPath>,
    /// The module that refers to an item, and that item.
    references: Vec<(ItemPath, ItemPath)>,
    /// What each name that a `use` brings in stands for.
    aliases: BTreeMap<ItemPath, ItemPath>,
}

struct ModuleReader<'a> {
    module: ItemPath,
    /// Gives the text of a module's file.
    source: &'a dyn Fn(&[String]) -> String,
    imports: &'a mut Imports,
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    let lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.filter(|list| list.path.is_ident("cfg")).any(|list| list.tokens.to_string() == "test")
}

impl ModuleReader<'_> {
    fn absolute(&self, written: &[String]) -> ItemPath {
        let mut path = self.module.clone();
        for name in written {
            match name.as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                _ => path.push(name.clone()),
            }
        }
        path
    }

    fn refer(&mut self, written: &[String]) {
        self.imports.references.push((self.module.clone(), self.absolute(written)));
    }

    fn read_use(&mut self, tree: &syn::UseTree, prefix: &[String], is_export: bool) {
        let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
        let (written, name) = match tree {
            syn::UseTree::Path(path) => return self.read_use(&path.tree, &with(&path.ident), is_export),
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.read_use(tree, prefix, is_export));
            }
            syn::UseTree::Glob(_) => return self.refer(prefix),
            syn::UseTree::Name(name) if name.ident == "self" => (prefix.to_vec(), prefix.last().unwrap().clone()),
            syn::UseTree::Name(name) => (with(&name.ident), name.ident.to_string()),
            syn::UseTree::Rename(rename) => (with(&rename.ident), rename.rename.to_string()),
        };
        self.imports.aliases.insert(self.absolute(&[name]), self.absolute(&written));
        if !is_export {
            self.refer(&written);
        }
    }

    /// A macro's arguments are only tokens, so this finds the paths among them.
    fn read_tokens(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (Vec::new(), 0);
        for token in tokens {
            match token {
                TokenTree::Punct(mark) if mark.as_char() == ':' => colons += 1,
                TokenTree::Ident(name) if std::mem::take(&mut colons) == 2 => path.push(name.to_string()),
                other => {
                    self.refer(&std::mem::take(&mut path));
                    match other {
                        TokenTree::Ident(name) => path.push(name.to_string()),
                        TokenTree::Group(group) => self.read_tokens(group.stream()),
                        _ => {}
                    }
                    colons = 0;
                }
            }
        }
        self.refer(&path);
    }

    fn read_file(&mut self) {
        self.imports.modules.insert(self.module.clone());
        self.visit_file(&syn::parse_file(&(self.source)(&self.module)).unwrap());
    }
}

impl Visit<'_> for ModuleReader<'_> {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if !is_for_tests(&item.attrs) {
            self.module.push(item.ident.to_string());
            if item.content.is_some() {
                visit::visit_item_mod(self, item)
            } else {
                self.read_file()
            }
            self.module.pop();
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !is_for_tests(&item.attrs) {
            self.read_use(&item.tree, &[], !matches!(item.vis, syn::Visibility::Inherited));
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.refer(&Vec::from_iter(path.segments.iter().map(|segment| segment.ident.to_string())));
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.read_tokens(call.tokens.clone());
    }
}

impl Imports {
    fn read(source: &dyn Fn(&[String]) -> String) -> Self {
        let mut imports = Self::default();
        ModuleReader { module: Vec::new(), source, imports: &mut imports }.read_file();
        imports
    }

    fn of_this_crate() -> Self {
        Self::read(&|module| {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module.join("/"));
            let files = [folder.with_extension("rs"), folder.join("mod.rs"), folder.join("lib.rs")];
            files.iter().find_map(|file| std::fs::read_to_string(file).ok()).unwrap()
        })
    }

    /// The module that defines an item, through any `pub use`.
    fn home_of(&self, item: &[String]) -> ItemPath {
        let mut item = item.to_vec();
        loop {
            let depth = (0..=item.len()).rfind(|depth| self.modules.contains(&item[..*depth])).unwrap();
            match item.get(..=depth).and_then(|name| self.aliases.get(name).filter(|meant| *meant != name)) {
                Some(meant) => item = [meant, &item[depth + 1..]].concat(),
                None => return item[..depth].to_vec(),
            }
        }
    }

    /// Which parts of a folder use which others. Its own `mod.rs` is the part with no name.
    fn within(&self, folder: &[String]) -> BTreeSet<(String, String)> {
        let part = |module: &[String]| Some(module.strip_prefix(folder)?.first().cloned().unwrap_or_default());
        let pairs = self.references.iter().filter_map(|(user, item)| Some((part(user)?, part(&self.home_of(item))?)));
        pairs.filter(|(user, used)| user != used).collect()
    }

    /// The imports of a folder that are left when all that lie on no circle are taken away.
    fn circles_in(&self, folder: &[String]) -> BTreeSet<(String, String)> {
        let mut left = self.within(folder);
        loop {
            let before = left.clone();
            left.retain(|(user, used)| {
                before.iter().any(|other| other.0 == *used) && before.iter().any(|other| other.1 == *user)
            });
            if left == before {
                return left;
            }
        }
    }

    /// The imports that point up or sideways among `layers`, which go from the top down.
    fn against(&self, folder: &[String], layers: &[Vec<&str>]) -> Vec<(String, String)> {
        let depth = |name: &str| {
            layers.iter().position(|row| row.contains(&name)).unwrap_or_else(|| panic!("{name} is not listed"))
        };
        let named = self.within(folder).into_iter().filter(|(user, used)| !user.is_empty() && !used.is_empty());
        named.filter(|(user, used)| depth(user) >= depth(used)).collect()
    }
}

/// The names in the first column of one of the document's tables, row by row.
fn documented_layers(heading: &str) -> Vec<Vec<&'static str>> {
    let lines = include_str!("../../docs/architecture.md").lines().skip_while(|line| !line.contains(heading));
    let names =
        |cell: &'static str| cell.split('`').skip(1).step_by(2).map(|name| name.split(['/', '.']).next().unwrap());
    lines.map_while(|line| line.split('|').nth(1)).skip(2).map(|cell| names(cell).collect()).collect()
}

#[test]
fn imports_point_down_the_documented_layers() {
    let imports = Imports::of_this_crate();
    assert!(imports.within(&[]).len() > 30);
    assert_eq!(imports.against(&[], &documented_layers("| In `src/`")), []);
    assert_eq!(imports.against(&["engine".to_owned()], &documented_layers("| In `engine/`")), []);
}

#[test]
fn no_imports_of_the_engine_or_the_methods_run_in_a_circle() {
    let imports = Imports::of_this_crate();
    let is_checked = |module: &&ItemPath| {
        module.first().is_some_and(|top| ["engine", "methods", "uncertainty"].contains(&top.as_str()))
    };
    let circles =
        imports.modules.iter().filter(is_checked).map(|folder| (folder.join("/"), imports.circles_in(folder)));
    assert_eq!(circles.filter(|(_, circle)| !circle.is_empty()).collect::<Vec<_>>(), []);
}

#[test]
fn an_import_is_found_however_it_is_written() {
    let upward = [
        "use crate::{other::Thing, top::{g as h}};",
        "use super::top::*;",
        "fn f() { super::top::g() }",
        "fn f() { println!(\"{}\", crate::top::g()) }",
        "use crate::Exported;",
    ];
    let harmless = ["// crate::top::g()", "const S: &str = \"crate::top::g\";", "#[cfg(test)] use crate::top::g;"];
    for text in upward.into_iter().chain(harmless) {
        let imports = Imports::read(&|module| match module.first().map(String::as_str) {
            None => "mod top; mod bottom; pub use top::Exported;".to_owned(),
            Some("top") => "use crate::bottom::Own;".to_owned(),
            Some(_) => text.to_owned(),
        });
        let is_found = !imports.against(&[], &[vec!["top"], vec!["bottom"]]).is_empty();
        assert_eq!(is_found, upward.contains(&text), "{text}");
        assert_eq!(imports.circles_in(&[]).contains(&("bottom".to_owned(), "top".to_owned())), is_found, "{text}");
    }
}
