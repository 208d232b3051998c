using OxyPlot;

namespace TaskQuant.Results;

/// <summary>
/// Sizes text for a sans-serif face, a little generously, since the viewer picks the font. OxyPlot's own figures are
/// a quarter too small, which cuts legends short and runs titles into labels.
/// </summary>
internal sealed class TextRuler() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty
            : new(text.Sum(Ems) * fontSize * (fontWeight > FontWeights.Normal ? 1.08 : 1), 1.15 * fontSize);

    private static double Ems(char letter) => letter switch
    {
        _ when " .,:;!'|()-/fijlrtI".Contains(letter) => 0.32,
        'm' or 'w' or 'M' or 'W' or '%' => 0.87,
        >= '\u2E80' => 1,
        _ => char.IsUpper(letter) ? 0.72 : 0.63,
    };
}
