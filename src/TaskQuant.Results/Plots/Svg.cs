using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using OxyPlot;

namespace TaskQuant.Results;

internal static class Svg
{
    public static string Of(Drawing drawing) => Of(drawing.Plot, drawing.Width, drawing.Height);

    /// <summary>One svg element, which serves as a file and inside a page, where it scales to fit.</summary>
    public static string Of(PlotModel plot, int width = 760, int height = 420)
    {
        var exporter = new SvgExporter
        {
            Width = width,
            Height = height,
            TextMeasurer = new TextRuler(),
            UseVerticalTextAlignmentWorkaround = true, // Many converters ignore dominant-baseline.
        };
        string drawn = exporter.ExportToString(plot);
        if (plot.GetLastPlotException() is { } failure)
            throw new InvalidOperationException("The plot could not be drawn.", failure);

        XElement svg = XDocument.Parse(drawn.TrimStart('\uFEFF')).Root!;
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", plot.Title ?? string.Join(" and ", plot.Axes.Select(axis => axis.Title)));

        // OxyPlot numbers each plot's clipping paths from 1, and a page's plots share one set of ids.
        string own = "clip" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(drawn)), 0, 4) + "-";
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            if (attribute.Name == "font-family")
                attribute.Value = "Arial, Helvetica, sans-serif";
            else if (attribute.Name.LocalName is "id" or "clip-path" or "style")
                attribute.Value = attribute.Value.Replace("clipPath", own);
        }

        // The exporter puts a line's baseline at its very bottom, with no room for descenders.
        foreach (XElement text in svg.Descendants(svg.Name.Namespace + "text"))
            text.SetAttributeValue("dy", "-0.22em");
        return svg + "\n";
    }
}
