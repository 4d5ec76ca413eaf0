using Coterie.Contracts.Calls;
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
            using LeaseKeeper keeper = await LeaseLatestAsync();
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
        string[]? sides = await opener.ReadSidesAsync(version);
        using InputFile file = Open(content, options.FileName);
        ReadingHints layout = new() { Header = options.Header, Separator = options.Separator };
        AttributeTable table =
            new AttributeTableReader(file, layout, options.KeyColumn, await NumberNamesAsync(old.Graph, sides))
                .Read(new(options.AttributeTypes, options.TermSeparator));
        AttributeMerge merge = new(options.Replace ? null : old, table, ToInfo(table.Settle(number => number)), sides);
        merge.Check(file, Context.Settings, "--replace drops the old ones");
        int numbers = (await opener.ReadTotalsAsync(version)).Numbers;
        WrittenAttributes written = await WriteAttributesAsync(merge, numbers, MergeAsync(old, merge, numbers));
        Context.Cancellation.ThrowIfCancellationRequested();
        return await Retry.Transient.RunAsync(
            () => Graph.CommitAttributesAsync(written, version, [.. file.Notes], request), CancellationToken.None);
    }

    private async Task<KnownVertices> NumberNamesAsync(OrderedGraph graph, string[]? sides)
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

        // A table of one side has the names as the table of edges had them.
        GraphSide? side = sides is null || options.KeyColumn is null ? null : GraphSide.Find(sides, options.KeyColumn);
        return new(names.Count, examples, NumberOf);

        int NumberOf(string name)
        {
            int place = side is null ? -1 : places.Find(side.Prefix + name);
            place = place >= 0 ? place : places.Find(name);
            return place >= 0 ? graph.NumberOf(place) : -1;
        }
    }

    private async IAsyncEnumerable<IEnumerable<(int, object)>> MergeAsync(AttributeReader old, AttributeMerge merge, int numbers)
    {
        foreach (int[] some in Enumerable.Range(0, numbers).Chunk(old.PerPage(RowsAtOnce)))
        {
            Report("storing", (double)some[0] / numbers);
            await old.LoadNumbersAsync(merge.Kept.Length > 0 ? some : []);
            foreach (int number in some)
            {
                yield return merge.KeptOf(number).Concat(merge.AddedOf(number));
            }
        }
    }
}
