using OxyPlot;

namespace TaskQuant.Results;

/// <summary>A plot and the size that suits it, in pixels of 96 to the inch.</summary>
internal sealed record Drawing(PlotModel Plot, int Width, int Height);
