using TaskQuant.Boards;
using TaskQuant.Protocol;

namespace TaskQuant.Bench;

/// <summary>One pass of raw conversions, read as each row's errors and held against the board's tolerances.</summary>
/// <remarks>An error within tolerance is corrected. One beyond it is reported and left in, so that it shows in the run.</remarks>
internal sealed class RowMeasurements
{
    /// <summary>Standard errors by which a measurement must pass its tolerance.</summary>
    private const double Sure = 5;

    /// <summary>Rounding is not always uniform: it can shift a mean by half a code, and add this variance.</summary>
    private const double RoundingSlack = 0.17;

    private readonly BoardDescription _board;
    private readonly Evidence _frames;
    private readonly Row[] _rows;

    public RowMeasurements(BoardDescription board, BoardFit fit, BoardProgram program, Evidence frames, ushort[] repeated)
    {
        (_board, Program, _frames) = (board, program, frames);
        int p = program.Outputs.Length;
        bool Unclipped(ushort word) => word > 0 && word < board.Bits.LargestAdcWord;
        _rows = [.. Enumerable.Range(0, p).Select(i =>
        {
            double[] ideal = frames.Sums(program.Row(i, board), board.Bits.StimulusZero, p);
            Line line = Line.Fit([.. ideal.Select((sum, frame) => (sum, at: (frame * p) + i))
                .Where(point => Unclipped(frames.Codes[point.at]))
                .Select(point => (point.sum, frames.Codes[point.at] + 0.5 - frames.Levels[point.at]))]);
            double[] changes = [.. Enumerable.Range(0, repeated.Length / p).Select(frame => (frame * p) + i)
                .Where(at => Unclipped(repeated[at])).Select(at => Math.Pow(repeated[at] - frames.Codes[at], 2) / 2)];
            return new Row(line, fit.Budget(program, i), changes);
        })];
        Measured = [.. _rows.Select(row => new RowErrors(
            row.Line.Slope, row.Line.Intercept, BeyondRounding(row.Line.Residual), BeyondRounding(row.Changes.DefaultIfEmpty().Average())))];
        Healthy = [.. _rows.Select((row, i) => Tolerated(row, Measured[i]))];
    }

    public BoardProgram Program { get; }

    public RowErrors[] Measured { get; }

    public RowErrors[] Healthy { get; }

    private Tolerances Most => _board.Tolerances;

    public IEnumerable<string> Findings()
    {
        int[] outputs = [.. Enumerable.Range(0, _rows.Length)];
        int[] scattered = [.. outputs.Where(i => IsScattered(_rows[i]))];
        int[] misgained = [.. outputs.Except(scattered).Where(i => IsMisgained(_rows[i]) && Measured[i].Gain > Diagnosis.StuckGain)];

        // Lanes differ by a percent or two, which should not make one fault read as several.
        double common = misgained.Select(i => Measured[i].Gain).DefaultIfEmpty().Average();
        string? Linear(int i) =>
            misgained.Contains(i)
                ? $"{Phrases.Gain(Math.Abs(Measured[i].Gain - common) <= Most.Gain ? common : Measured[i].Gain)}, beyond the {Most.Gain:0.#%} allowed"
            : IsMisgained(_rows[i]) ? Diagnosis.Stuck
            : IsOffset(_rows[i]) ? $"the zero is off by {Measured[i].Offset:0} codes, beyond the {_rows[i].Budget.LargestOffset:0} allowed"
            : null;

        int[] edges = [.. Enumerable.Range(1, _board.Bits.LargestAdcWord)];
        var twin = new Twin(_board, Program, Healthy, _ => edges);
        List<string> findings = Phrases.Grouped("output", [
            .. outputs.Except(scattered).Where(i => Linear(i) is not null).Select(i => (i, Linear(i)!)),
            .. Diagnosis.Explain(twin, _frames, scattered, i => _rows[i].Budget.LargestResidual)]);

        int[] noisy = IsNoisy(outputs) ? outputs : [.. outputs.Where(i => IsNoisy([i]))];
        if (noisy.Length > 0 && scattered.Length == 0)
        {
            findings.Add(
                $"{Phrases.Subject("output", noisy)}: the noise is {noisy.Average(i => Measured[i].Noise):G2} codes rms, " +
                $"beyond the {Most.Noise} allowed.");
        }

        return findings;
    }

    private RowErrors Tolerated(Row row, RowErrors measured)
    {
        double gain = IsMisgained(row) ? 1 : 1 + Math.Clamp(measured.Gain - 1, -row.AllowedGain, row.AllowedGain);
        double offset = measured.Offset + ((measured.Gain - gain) * row.Line.Mean);
        return new RowErrors(
            gain,
            IsOffset(row) ? 0 : Math.Clamp(offset, -row.Budget.LargestOffset, row.Budget.LargestOffset),
            IsScattered(row) ? row.Budget.UsualResidual : Math.Min(measured.Residual, row.Budget.LargestResidual),
            Math.Min(measured.Noise, Most.Noise));
    }

    // On few distinct frames rounding repeats, and can tilt the line however many are played.
    private static bool IsMisgained(Row row) => row.Line.Count < 3
        || Math.Abs(row.Line.Slope - 1) > row.AllowedGain + (Sure * row.Line.SlopeError) + row.Line.Tilt(0.5);

    private static bool IsOffset(Row row) =>
        Math.Abs(row.Line.Intercept) > row.Budget.LargestOffset + 0.5 + (Sure * row.Line.InterceptError)
        + (Math.Abs(row.Line.Mean) * row.Line.Tilt(0.5 + row.Budget.LargestNonlinearity));

    private static bool IsScattered(Row row) =>
        Exceeds(row.Line.Residual, row.Line.Count, Math.Pow(row.Budget.LargestResidual, 2) + Line.Rounding + RoundingSlack);

    private bool IsNoisy(int[] outputs) =>
        outputs.SelectMany(i => _rows[i].Changes).ToArray() is { Length: > 0 } changes
        && Exceeds(changes.Average(), changes.Length, (Most.Noise * Most.Noise) + Line.Rounding);

    /// <summary>A variance from N samples has a standard error of √(2/N) of itself.</summary>
    private static bool Exceeds(double variance, int samples, double allowed) =>
        variance > allowed * (1 + (Sure * Math.Sqrt(2.0 / samples)));

    private static double BeyondRounding(double variance) => Math.Sqrt(Math.Max(0, variance - Line.Rounding));

    /// <param name="Changes">Half the squared difference between two conversions of each repeated frame.</param>
    private sealed record Row(Line Line, RowBudget Budget, double[] Changes)
    {
        public double AllowedGain => Math.Min(0.5, Budget.LargestGainError + Line.Tilt(Budget.LargestNonlinearity));
    }
}
