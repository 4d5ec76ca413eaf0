namespace Coterie.Formats.Containers;

/// <summary>Knows the files into which Spark, Hadoop, Dask, DuckDB, Arrow and BigQuery cut one table. Paths have slashes.</summary>
public static class PartFiles
{
    private static readonly string[] Words = ["part", "chunk", "shard", "data_", "000"];

    /// <summary>Whether the file is no data, such as <c>_SUCCESS</c>, a checksum, or anything in a folder of such a name.</summary>
    public static bool IsMarker(string path) => path.Split('/').Any(name => name is ['_', ..] or ['.', _, ..]);

    /// <summary>Whether the file belongs to a log that says which parts count.</summary>
    public static bool IsLog(string path) =>
        path.Split('/').Contains("_delta_log") || path.EndsWith(".metadata.json", StringComparison.Ordinal);

    /// <summary>Whether the files are named alike, and lie in one folder or in its partitions such as <c>year=2026</c>.</summary>
    public static bool AreParts(string[] paths)
    {
        if (paths.Select(FolderOf).Distinct().Count() != 1)
        {
            return false;
        }

        string[] names = Array.ConvertAll(paths, path => path.Split('/')[^1].ToLowerInvariant());
        bool areInPartitions = paths.All(path => path.Contains('='));
        bool areNumbered = names.All(name => name.Any(char.IsAsciiDigit) && Array.Exists(Words, name.Contains));
        return (areInPartitions || areNumbered) && names.Select(PatternOf).Distinct().Count() == 1;
    }

    private static string FolderOf(string path) => string.Join('/', path.Split('/')[..^1].Where(name => !name.Contains('=')));

    /// <summary>Without the numbers, and without the random ids that some writers add.</summary>
    private static string PatternOf(string name) => string.Concat(name.Where(c => !char.IsAsciiHexDigit(c)));
}
