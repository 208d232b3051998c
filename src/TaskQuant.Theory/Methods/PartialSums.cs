namespace TaskQuant.Theory;

/// <summary>The paper's design for a covariance: sum the snapshots in equal sets, and quantize the sums.</summary>
internal sealed class PartialSums() : SumsOfSnapshots("partial-sums")
{
    public static Matrix Combiner(EigenSpectrumTask task, int sets)
    {
        int k = task.Targets, size = task.Snapshots / sets;
        return Matrix.Build.Dense(sets * k, task.Inputs, (row, input) =>
            input % k == row % k && input / k / size == row / k ? 1 : 0);
    }

    protected override Design Design(EigenSpectrumTask task, DesignRequest request)
    {
        double largest = task.InputCovariance.Diagonal().Maximum();
        Channel[] At(int sets, double eta) =>
            Channels(request, sets * task.Targets, eta * Math.Sqrt(largest * task.Snapshots / sets));
        double Distortion(Frames sums, Channel[] channels) =>
            sums.Distortion(channels, CovarianceDecoder.For(task, channels), task.TargetWeights);

        (double Distortion, int Sets, double Eta) best = (double.PositiveInfinity, 0, 0);
        foreach (int sets in SetCounts(task, request, equalSets: true).OrderDescending())
        {
            if (task.MmseFrom(sets) - task.Mmse >= best.Distortion)
                break; // So few sums would lose even if they were not quantized.

            Frames sums = task.Frames.Through(Combiner(task, sets)), few = sums.First(sums.Count / 6);
            double eta = request.Eta ?? Loading.Best(eta => Distortion(few, At(sets, eta)));
            double distortion = Distortion(sums, At(sets, eta));
            if (best.Sets == 0 || distortion < best.Distortion)
                best = (distortion, sets, eta);
        }

        Channel[] chosen = At(best.Sets, best.Eta);
        Design design = Predictor.Create(task, Name, request.Bits, Combiner(task, best.Sets), chosen,
            DecoderRule.Given, CovarianceDecoder.For(task, chosen));
        return design with { Eta = best.Eta, Sets = best.Sets };
    }
}
