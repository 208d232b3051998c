namespace TaskQuant.Formats;

/// <summary>Counts what a file unpacks to, so that a size it merely claims is refused before it is allocated.</summary>
internal sealed class Allowance(long fileBytes)
{
    /// <summary>Deflate cannot shrink anything by more than this.</summary>
    public const int BestCompression = 1032;

    private readonly long limit = Limits.UnpackedBytes(fileBytes);
    private double spent;

    /// <summary>What to say of a variable that did not fit.</summary>
    public string Refusal =>
        $"unpacks to more than the limit of {limit / Limits.Mebibyte:N0} MiB for this file. "
        + "Save a part of it, and give that";

    public bool TrySpend(double bytes)
    {
        if (spent + bytes > limit)
            return false;
        spent += bytes;
        return true;
    }
}
