using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Series;

namespace TaskQuant.Results.Tests;

public class PageTests
{
    private const string Awkward = "<script>a & \"b\"</script>";

    [Fact]
    public void Text_in_a_page_stays_text()
    {
        Html[] parts = [Html.Table([Awkward], [[Awkward]]), Html.Facts((Awkward, Awkward)), Html.Badge(Awkward)];

        string page = Html.Page(Awkward, Html.Of($"{parts}{Html.List([Awkward])}<p>{0.12345:F2}</p>"));

        Assert.DoesNotContain("<script", page);
        Assert.Contains("<td>&lt;script&gt;a &amp; &quot;b&quot;&lt;/script&gt;</td>", page);
        Assert.Contains("<p>0.12</p>", page);
    }

    [Fact]
    public void Text_in_a_plot_stays_text()
    {
        XElement svg = XElement.Parse(Svg.Of(Line(Awkward + "\u0001x_{1}")));

        Assert.Contains(svg.Descendants(), node => node.Value.Replace("\u200B", "") == Awkward + " x_{1}");
        Assert.DoesNotContain(svg.Descendants(), node => node.Name.LocalName == "script");
    }

    [Fact]
    public void Two_plots_on_a_page_keep_their_own_clipping_paths()
    {
        static string[] Ids(string svg) =>
            [.. XElement.Parse(svg).Descendants().Attributes("id").Select(id => id.Value)];
        string first = Svg.Of(Line("first"));

        Assert.Contains($"url(#{Ids(first)[0]})", first);
        Assert.Empty(Ids(first).Intersect(Ids(Svg.Of(Line("second")))));
    }

    [Fact]
    public void One_large_weight_does_not_set_the_heat_maps_scale_and_neither_does_a_sparse_combiners_noise()
    {
        Assert.Equal(2, HeatMap.Reach([50, .. Enumerable.Repeat(-1.0, 11)]));
        Assert.Equal(1, HeatMap.Reach([1, 1, .. Enumerable.Repeat(1e-4, 100)]));
    }

    private static PlotModel Line(string title)
    {
        PlotModel plot = PlotStyle.Plot(title);
        plot.Series.Add(new LineSeries { Points = { new(0, 0), new(1, 1) } });
        return plot;
    }
}
