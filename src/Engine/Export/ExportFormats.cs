using Coterie.Contracts.Options;
using Coterie.Formats.Registry;

namespace Coterie.Engine.Export;

/// <summary>The names of the formats of each kind of export, with the default first.</summary>
public static class ExportFormats
{
    public static string[] Graphs => GraphFormats.WritableNames;

    public static string[] Attributes => ["csv", "tsv", "jsonl"];

    public static string[] Results => ["json", "jsonl", "csv", "tsv", .. GraphFormats.MarkedGraphNames, "newick", "linkage", "parquet"];

    public static void CheckHoldsAllLevels(string format)
    {
        if (format is not ("json" or "jsonl" or "csv" or "tsv" or "parquet"))
        {
            throw new CoterieException(
                ErrorCodes.InvalidOption,
                $"The format {format} cannot hold all levels of this result; choose one level, or json, jsonl, csv, tsv or parquet.");
        }
    }

    internal static string Choose(string format, string[] choices)
    {
        string name = format.ToLowerInvariant();
        if (!choices.Contains(name))
        {
            string given = format.Length == 0 ? "nothing" : OptionInfo.Shorten(format);
            throw new CoterieException(ErrorCodes.InvalidOption, $"format must be one of {string.Join(", ", choices)}, not {given}.");
        }

        return name;
    }
}
