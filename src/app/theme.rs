//! Fonts, colours and spacing.

use eframe::egui::{
    Color32, Context, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, Theme, Ui, vec2,
};

use crate::report::palette;

const BOLD: &str = "DejaVu Sans Bold";

pub fn install(ctx: &Context) {
    // The default font draws χ as x and has no raised minus.
    let mut fonts = FontDefinitions::default();
    fonts.font_data.insert("DejaVu Sans".to_owned(), FontData::from_static(dejavu::sans::regular()).into());
    fonts.families.values_mut().for_each(|family| family.insert(0, "DejaVu Sans".to_owned()));
    fonts.font_data.insert(BOLD.to_owned(), FontData::from_static(dejavu::sans::bold()).into());
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    fonts.families.insert(FontFamily::Name(BOLD.into()), [vec![BOLD.to_owned()], fallbacks].concat());
    ctx.set_fonts(fonts);

    ctx.all_styles_mut(|style| {
        let sizes =
            [(TextStyle::Small, 10.5), (TextStyle::Body, 12.0), (TextStyle::Button, 12.0), (TextStyle::Heading, 17.0)];
        style.text_styles.extend(sizes.map(|(kind, size)| (kind, FontId::new(size, FontFamily::Proportional))));
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.spacing.button_padding = vec2(7.0, 2.0);
        style.spacing.tooltip_width = 380.0;
        style.interaction.selectable_labels = false;
    });
    let grey = Color32::from_gray;
    ctx.style_mut_of(Theme::Light, |style| {
        let visuals = &mut style.visuals;
        visuals.panel_fill = Color32::from_rgb(244, 245, 247);
        visuals.widgets.noninteractive.fg_stroke.color = grey(45);
        visuals.widgets.inactive.fg_stroke.color = grey(35);
        visuals.widgets.inactive.bg_fill = Color32::from_rgb(214, 218, 224);
        visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(226, 229, 234);
        visuals.widgets.inactive.bg_stroke = Stroke::new(1.0, Color32::from_rgb(208, 212, 219));
        visuals.weak_text_color = Some(grey(100));
        visuals.selection.bg_fill = Color32::from_rgb(190, 219, 244);
        visuals.selection.stroke = Stroke::new(1.0, Color32::from_rgb(0, 62, 110));
        visuals.hyperlink_color = Color32::from_rgb(0, 98, 168);
        visuals.warn_fg_color = Color32::from_rgb(168, 84, 0);
        visuals.error_fg_color = Color32::from_rgb(184, 28, 28);
    });
    ctx.style_mut_of(Theme::Dark, |style| {
        let visuals = &mut style.visuals;
        visuals.panel_fill = Color32::from_rgb(32, 34, 38);
        visuals.window_fill = Color32::from_rgb(38, 40, 45);
        visuals.extreme_bg_color = Color32::from_rgb(20, 21, 24);
        visuals.widgets.noninteractive.fg_stroke.color = grey(205);
        visuals.widgets.inactive.fg_stroke.color = grey(215);
        visuals.weak_text_color = Some(grey(150));
        visuals.warn_fg_color = Color32::from_rgb(245, 176, 80);
        visuals.error_fg_color = Color32::from_rgb(255, 120, 110);
    });
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

/// For what has passed its checks.
pub fn good_colour(ui: &Ui) -> Color32 {
    if ui.visuals().dark_mode { Color32::from_rgb(96, 206, 160) } else { Color32::from_rgb(0, 118, 86) }
}

/// The fill of the one button that matters most. Its text is white.
pub const ACCENT: Color32 = Color32::from_rgb(0, 106, 178);

pub fn rgb([r, g, b]: palette::Rgb) -> Color32 {
    Color32::from_rgb(r, g, b)
}

pub fn series_colour(ui: &Ui, style: Option<usize>) -> Color32 {
    style.map_or(ui.visuals().text_color(), |style| rgb(palette::colour(style, ui.visuals().dark_mode)))
}
