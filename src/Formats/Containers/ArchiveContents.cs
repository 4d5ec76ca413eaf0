using Coterie.Formats.Registry;

namespace Coterie.Formats.Containers;

/// <param name="Path">With slashes between its folders.</param>
/// <param name="Open">Starts a pass over its bytes.</param>
internal sealed record ArchivedFile(string Path, bool IsEncrypted, Func<CheckedStream> Open)
{
    public string Name => Path[(Path.LastIndexOf('/') + 1)..];
}

/// <summary>Chooses what is to be read of an archive: its one file of data, or the parts into which a table was cut.</summary>
internal static class ArchiveContents
{
    private const int NamesInMessage = 4;

    private static readonly string[] NotData = ["readme", "license", "licence", "citation", "meta"];

    public static ArchivedFile[] Choose(IEnumerable<ArchivedFile> entries, InputFile file)
    {
        ArchivedFile[] files = [.. entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith('.'))];
        if (files.Any(entry => PartFiles.IsLog(entry.Path)))
        {
            throw file.Error("it is a Delta or Iceberg table, whose parts may hold deleted rows; export the table as plain Parquet");
        }

        ArchivedFile[] data = files.Length == 1 ? files : Array.FindAll(files, MayBeData);
        ArchivedFile[] parts = Array.FindAll(data, entry => !PartFiles.IsMarker(entry.Path));
        Array.Sort(parts, (one, other) => string.CompareOrdinal(one.Path, other.Path));
        bool areParts = PartFiles.AreParts(Array.ConvertAll(parts, part => part.Path));

        // Published graphs often come with a description in a .txt file.
        data = areParts ? parts : data.Count(IsNamedAsGraph) == 1 ? Array.FindAll(data, IsNamedAsGraph) : data;
        if (data.Length == 0 || (data.Length > 1 && !areParts))
        {
            string names = string.Join(", ", data.Take(NamesInMessage).Select(entry => SafeText.Quote(entry.Name)));
            throw file.Error(
                data.Length == 0 ? "the archive is empty" : $"the archive holds several files ({names}); unpack the one to read");
        }

        if (data.Any(entry => entry.IsEncrypted))
        {
            throw file.Error("the archive is encrypted");
        }

        if (files.Length > 1)
        {
            string first = SafeText.Quote(data[0].Name);
            file.Note(data.Length > 1
                ? $"Read {data.Length:N0} parts as one file, from {first} on."
                : $"Of the files in the archive, {first} was read.");
        }

        return data;
    }

    private static bool MayBeData(ArchivedFile entry) =>
        !NotData.Any(start => entry.Name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    /// <summary>KONECT calls the file of edges <c>out.NAME</c>.</summary>
    private static bool IsNamedAsGraph(ArchivedFile entry) => entry.Name.StartsWith("out.", StringComparison.Ordinal)
        || GraphFormats.WithExtension(Path.GetExtension(entry.Name).TrimStart('.').ToLowerInvariant()) is { IsGeneralPurpose: false };
}
