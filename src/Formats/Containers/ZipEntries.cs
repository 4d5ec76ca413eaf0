using System.IO.Compression;
using Coterie.Formats.Registry;

namespace Coterie.Formats.Containers;

/// <summary>Chooses the one file of an archive that is to be read.</summary>
internal static class ZipEntries
{
    private const int NamesInMessage = 4;

    private static readonly string[] NotData = ["readme", "license", "licence", "citation", "meta"];

    public static ZipArchiveEntry Choose(ZipArchive archive, InputFile file)
    {
        ZipArchiveEntry[] files = [.. archive.Entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith('.'))];
        ZipArchiveEntry[] data = files.Length == 1 ? files : Array.FindAll(files, MayBeData);

        // Published graphs often come with a description in a .txt file.
        if (data.Count(IsNamedAsGraph) == 1)
        {
            data = Array.FindAll(data, IsNamedAsGraph);
        }

        if (data is not [{ IsEncrypted: false } chosen])
        {
            string names = string.Join(", ", data.Take(NamesInMessage).Select(entry => SafeText.Quote(entry.Name)));
            throw file.Error(data.Length switch
            {
                0 => "the archive is empty",
                1 => "the archive is encrypted",
                _ => $"the archive holds several files ({names}); unpack the one to read",
            });
        }

        if (files.Length > 1)
        {
            file.Note($"Of the files in the archive, {SafeText.Quote(chosen.Name)} was read.");
        }

        return chosen;
    }

    private static bool MayBeData(ZipArchiveEntry entry) =>
        !NotData.Any(start => entry.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    private static bool IsNamedAsGraph(ZipArchiveEntry entry) =>
        GraphFormats.WithExtension(Path.GetExtension(entry.Name).TrimStart('.').ToLowerInvariant()) is { IsGeneralPurpose: false };
}
