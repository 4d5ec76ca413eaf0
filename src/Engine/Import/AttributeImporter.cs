using Coterie.Contracts.Calls;
using Coterie.Contracts.Options;
using Coterie.Contracts.Storage;
using Coterie.Engine.Graphs;
using Coterie.Engine.Names;
using Coterie.Formats;
using Coterie.Formats.Attributes;
using Coterie.Formats.VertexTables;

namespace Coterie.Engine.Import;

/// <summary>Makes a version that is the latest with the attributes of a table. The graph's edges are not written again.</summary>
internal sealed class AttributeImporter(ImportContext context, AttributeOptions options, GraphOpener opener) : Importer(context)
{
    private const int MostTries = 8;
    private const int RowsAtOnce = 4096;

    public override async Task<GraphInfo> RunAsync(Stream content, WriteRequest request)
    {
        for (int tries = 0; tries < MostTries; tries++)
        {
            GraphInfo latest = await Retry.Transient.RunAsync(() => Graph.GetAsync(null), Context.Cancellation);
            GraphLease lease = await Retry.Transient.RunAsync(() => Graph.LeaseAsync(latest.Id, latest.Version), Context.Cancellation);
            using LeaseKeeper keeper = new(LeaseKeeper.Checked(lease, latest), Graph.RenewAsync, Context.Settings.Time);
            if (await TryAsync(content, keeper.Lease.Content, request) is { } made)
            {
                return made;
            }
        }

        throw new CoterieException(
            ErrorCodes.Busy, "The graph was imported again or given other attributes each time the table was read; try again shortly.");
    }

    /// <summary>Null if an import or other attributes came between. Edits may, since they leave the vertices' numbers alone.</summary>
    private async Task<GraphInfo?> TryAsync(Stream content, GraphContent version, WriteRequest request)
    {
        AttributeReader old = await opener.OpenAttributesAsync(version);
        using InputFile file = Open(content, options.FileName);
        ReadingHints layout = new() { Header = options.Header, Separator = options.Separator };
        AttributeTable table =
            new AttributeTableReader(file, layout, options.KeyColumn, await NumberNamesAsync(old.Graph))
                .Read(new(options.AttributeTypes, options.TermSeparator));
        AttributeInfo[] added = ToInfo(table.Settle(number => number));
        HashSet<string> replaced = new(added.Select(column => column.Name), StringComparer.OrdinalIgnoreCase);
        AttributeInfo[] kept = Array.FindAll(old.Columns, column => !options.Replace && !replaced.Contains(column.Name));
        long bytes = table.Bytes + (kept.Length > 0 ? old.Bytes : 0);
        if (kept.Length > 0 && (bytes > Context.Settings.MaxAttributes || kept.Length + added.Length > AttributeTable.MostColumns))
        {
            throw new CoterieException(
                ErrorCodes.LimitExceeded,
                $"With those that the graph has, the attributes are more than {AttributeTable.MostColumns} or pass the limit " +
                $"--max-attributes of {Quantities.FormatBytes(Context.Settings.MaxAttributes)}; --replace drops the old ones.");
        }

        int numbers = (await opener.ReadTotalsAsync(version)).Numbers;
        WrittenAttributes written =
            await WriteAttributesAsync([.. kept, .. added], numbers, bytes + table.Bytes, MergeAsync(old, kept, table, numbers));
        Context.Cancellation.ThrowIfCancellationRequested();
        return await Retry.Transient.RunAsync(
            () => Graph.CommitAttributesAsync(written, version, [.. file.Notes], request), CancellationToken.None);
    }

    private async Task<KnownVertices> NumberNamesAsync(OrderedGraph graph)
    {
        NameIndex names = graph.OpenNames();
        NamePlaces places = new(Context.Memory);
        for (int vertex = 0; vertex < names.Count;)
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            for (int end = await names.LoadNextAsync(vertex); vertex < end; vertex++)
            {
                await places.AddAsync(names[vertex]);
            }
        }

        await places.SealAsync();
        string[] examples = await names.GetAsync([.. Enumerable.Range(0, Math.Min(3, names.Count))]);
        return new(names.Count, examples, NumberOf);

        int NumberOf(string name)
        {
            int place = places.Find(name);
            return place >= 0 ? graph.NumberOf(place) : -1;
        }
    }

    private async IAsyncEnumerable<IEnumerable<(int, object)>> MergeAsync(
        AttributeReader old, AttributeInfo[] kept, AttributeTable table, int numbers)
    {
        int[] places = Array.ConvertAll(old.Columns, column => Array.IndexOf(kept, column));
        foreach (int[] some in Enumerable.Range(0, numbers).Chunk(old.PerPage(RowsAtOnce)))
        {
            Report("storing", (double)some[0] / numbers);
            await old.LoadNumbersAsync(kept.Length > 0 ? some : []);
            foreach (int number in some)
            {
                yield return AttributeRow.Read(kept.Length > 0 ? old.RowOf(number) : [])
                    .Where(value => places[value.Attribute] >= 0).Select(value => (places[value.Attribute], value.Value))
                    .Concat(table.ValuesOf(number).Select(value => (kept.Length + value.Attribute, value.Value)));
            }
        }
    }
}
