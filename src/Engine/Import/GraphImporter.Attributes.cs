using Coterie.Contracts.Calls;
using Coterie.Contracts.Storage;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Formats;
using Coterie.Formats.Attributes;

namespace Coterie.Engine.Import;

/// <summary>The attributes of an imported graph: those of its file, its sides, and those that it keeps from the version before.</summary>
internal sealed partial class GraphImporter
{
    /// <summary>Null if there are none.</summary>
    /// <param name="names">Sorted.</param>
    private async Task<WrittenAttributes?> StoreAttributesAsync(
        InputFile file, AttributeTable table, AttributeInfo[] columns, NameTable names)
    {
        using LeaseKeeper? earlier = options.KeepAttributes ? await LeaseEarlierAsync() : null;
        AttributeReader? old = earlier?.Lease.Content is { Attributes: not null } content
            ? await Context.Engine.Opener.OpenAttributesAsync(content)
            : null;
        AttributeMerge merge = new(old, table, columns, file.Sides);
        merge.Check(file, Context.Settings, "import without --keep-attributes");
        if (merge.Kept.Length > 0)
        {
            CarriedAttributes carried = new(old!, merge, names, Context.Cancellation);
            WrittenAttributes written = await WriteAttributesAsync(merge, names.Sorted.Length, carried.ReadRowsAsync());
            file.Note(carried.Describe(earlier!.Lease.Version));
            return written;
        }

        if (options.KeepAttributes)
        {
            file.Note($"--keep-attributes had nothing to keep: {ExplainNothingKept(earlier?.Lease, old)}.");
        }

        // Sides alone need no rows.
        int vertices = columns.Length > 0 ? names.Sorted.Length : 0;
        IEnumerable<IEnumerable<(int, object)>> rows = Enumerable.Range(0, vertices).Select(merge.AddedOf);
        return merge.Columns.Length > 0 ? await WriteAttributesAsync(merge, vertices, rows.ToAsyncEnumerable()) : null;
    }

    private static string ExplainNothingKept(GraphLease? earlier, AttributeReader? old) => (earlier, old) switch
    {
        (null, _) => "there was no graph of this name",
        (_, { StoredColumns.Length: > 0 }) => $"the file has every attribute of version {earlier.Version} itself",
        _ => $"version {earlier.Version} has no attributes of its own",
    };

    private async Task<LeaseKeeper?> LeaseEarlierAsync()
    {
        try
        {
            return await LeaseLatestAsync();
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.UnknownGraph)
        {
            return null;
        }
    }
}
