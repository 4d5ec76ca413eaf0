using System.Security.Cryptography;

namespace Coterie.Benchmarks;

/// <summary>A part needs a public data set that is not there, or that is not the listed one.</summary>
internal sealed class MissingDataException(string message) : Exception(message);

/// <summary>The public graphs, which are not in the repository. <c>data-sets.tsv</c> lists their sources and checksums.</summary>
internal static class DataSets
{
    private const string List = "benchmarks/data-sets.tsv";

    private static readonly Dictionary<string, string> Checksums =
        File.ReadLines(List).Skip(1).Select(line => line.Split('\t')).ToDictionary(row => row[0], row => row[1]);

    /// <summary>The listed graphs in one folder, without their tables of groups.</summary>
    public static string[] FindGraphs(string folder) =>
        [.. Checksums.Keys.Where(file => file.StartsWith(folder, StringComparison.Ordinal)).Select(Find).Where(IsGraph)];

    public static string Find(string file)
    {
        string path = Path.Combine(Environment.GetEnvironmentVariable("COTERIE_SHARED") ?? "../shared", file);
        if (!File.Exists(path))
        {
            throw new MissingDataException($"{path} is not there; {List} says where it comes from.");
        }

        return Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path))) == Checksums[file]
            ? path
            : throw new MissingDataException($"{path} does not have the checksum that {List} gives.");
    }

    private static bool IsGraph(string path) => Path.GetExtension(path) != ".tsv";
}
