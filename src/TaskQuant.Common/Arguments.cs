using System.Text.Json;
using System.Text.RegularExpressions;

namespace TaskQuant;

/// <summary>
/// The library's messages name its arguments, in backquotes. The program says its flags in their place.
/// </summary>
internal static partial class Arguments
{
    public static string AsFlags(string message) => !message.Contains('`') ? message : Named().Replace(
        message,
        match => "--" + match.Groups[1].Value switch
        {
            "address" => "board",
            "faults" => "fault",
            "heldOut" => "holdout",
            "inputNames" => "inputs",
            "targetNames" => "targets",
            string name => JsonNamingPolicy.KebabCaseLower.ConvertName(name),
        });

    [GeneratedRegex("`(Bits|Method|Outputs|Eta|Sets|Dither|Frames|Live|Rate|VoltsPerUnit|OffsetVolts|" +
        "Channels|Out|Combiner|Connect|Levels|TestTask|snr|Classes|" +
        "maxMse|standardize|task|address|faults|heldOut|inputNames|targetNames)`")]
    private static partial Regex Named();
}
