using System.IO.Compression;
using Coterie.Formats.Containers;

namespace Coterie.Cli.Input;

/// <summary>Makes one file of a folder of parts, so that an engine or a server can read it as it reads any archive of them.</summary>
internal static class FolderArchive
{
    // A folder with more files than this was named by mistake.
    private const int MostFiles = 100_000;

    /// <summary>Whether the path is a folder that holds the parts of one table.</summary>
    public static bool HoldsParts(string path) => Directory.Exists(path) && ListFiles(path) is { Length: <= MostFiles } all
        && PartFiles.AreParts(Array.FindAll(all, IsPart));

    /// <summary>Packs the parts. One file of a log goes with them, so that the reader refuses the table.</summary>
    public static void Pack(string folder, Stream scratch)
    {
        string[] all = ListFiles(folder);
        using ZipArchive archive = new(scratch, ZipArchiveMode.Create, leaveOpen: true);
        foreach (string path in all.Where(IsPart).Concat(all.Where(PartFiles.IsLog).Take(1)))
        {
            archive.CreateEntryFromFile(Path.Combine(folder, path), path, CompressionLevel.NoCompression);
        }
    }

    private static bool IsPart(string path) => !PartFiles.IsMarker(path) && !PartFiles.IsLog(path);

    private static string[] ListFiles(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 })
            .Take(MostFiles + 1)
            .Select(path => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/')),
    ];
}
