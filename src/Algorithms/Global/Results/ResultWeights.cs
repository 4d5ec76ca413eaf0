using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>
/// The volume and the cut of every community of a grouping, which a result keeps because it outlives its graph.
/// A hierarchy has a table for each level, by label. A dendrogram has one by cluster, and a cover one by place.
/// </summary>
public sealed class ResultWeights
{
    private const string Prefix = "community-weights";

    // Two sums of the same weights differ by less than this share, through rounding alone.
    private const double Rounding = 1e-9;

    private readonly double _scale;
    private readonly byte[][] _volumes;
    private readonly byte[][] _cuts;

    private ResultWeights(double scale, long volume, byte[][] volumes, byte[][] cuts)
    {
        _scale = scale;
        Volume = volume;
        _volumes = volumes;
        _cuts = cuts;
    }

    public long Bytes => _volumes.Concat(_cuts).Sum(table => (long)table.Length);

    /// <summary>That of the whole graph, in the whole numbers of the tables.</summary>
    internal long Volume { get; }

    /// <summary>Takes what the kernel has measured in passing, and scans the edges once for whatever it has not.</summary>
    /// <param name="openGraph">Gives a view for one thread.</param>
    public static ResultWeights Measure(Grouping grouping, Func<IGraphView> openGraph, WorkerThreads threads)
    {
        WholeRows rows = new(openGraph, threads);
        if (grouping is Hierarchy hierarchy)
        {
            return OfHierarchy(hierarchy, rows);
        }

        LevelWeights table = grouping is Dendrogram dendrogram
            ? WeightScans.OfDendrogram(rows, dendrogram)
            : WeightScans.OfCover(rows, grouping.At(0));
        return Pack([table], rows.Volume);
    }

    /// <summary>What <see cref="Save"/> has put in. Null for a result of 0.1.109.</summary>
    public static ResultWeights? Load(Bundle bundle)
    {
        int tables = bundle.GetValue(Prefix, 0);
        if (tables == 0)
        {
            return null;
        }

        byte[][] volumes = new byte[tables][];
        byte[][] cuts = new byte[tables][];
        for (int table = 0; table < tables; table++)
        {
            volumes[table] = bundle.Get<byte>($"{Prefix}/volumes/{table}")!;
            cuts[table] = bundle.Get<byte>($"{Prefix}/cuts/{table}")!;
        }

        return new(bundle.GetValue(Prefix + "/scale", 1.0), bundle.GetValue(Prefix + "/volume", 0L), volumes, cuts);
    }

    public void Save(Bundle bundle)
    {
        bundle.SetValue(Prefix, _volumes.Length);
        bundle.SetValue(Prefix + "/scale", _scale);
        bundle.SetValue(Prefix + "/volume", Volume);
        for (int table = 0; table < _volumes.Length; table++)
        {
            bundle.Set($"{Prefix}/volumes/{table}", _volumes[table]);
            bundle.Set($"{Prefix}/cuts/{table}", _cuts[table]);
        }
    }

    /// <summary>The weights of a level's communities, by their places in its list.</summary>
    internal LevelWeights At(Grouping grouping, int level, CommunityList list) => grouping switch
    {
        Hierarchy hierarchy => ByPlace(Unpack(level), hierarchy.LabelsAt(level), list),
        Dendrogram tree => ByPlace(Unpack(0), tree.ClustersAt(level), list),
        _ => Unpack(0),
    };

    private static ResultWeights OfHierarchy(Hierarchy hierarchy, WholeRows rows)
    {
        LevelWeights[] tables = new LevelWeights[hierarchy.Count];
        int[] missing = new int[hierarchy.Count];
        int missingCount = 0;
        for (int level = 0; level < tables.Length; level++)
        {
            if (hierarchy.WeightsAt(level) is { } known && HasStoredWeights(known, rows))
            {
                tables[level] = known;
            }
            else
            {
                missing[missingCount++] = level;
            }
        }

        if (missingCount == 0)
        {
            return Pack(tables, WeightScans.Sum(tables[^1].Volumes));
        }

        NestedLabels nested = new(rows.VertexCount, missingCount, place => hierarchy.LabelsAt(missing[place]));
        LevelWeights[] scanned = WeightScans.OfLevels(rows, nested);
        for (int place = 0; place < missingCount; place++)
        {
            tables[missing[place]] = scanned[place];
        }

        return Pack(tables, rows.Volume);
    }

    /// <summary>A kernel may have worked on other weights than the stored ones, such as their roots.</summary>
    private static bool HasStoredWeights(LevelWeights table, WholeRows rows)
    {
        double volume = WeightScans.Sum(table.Volumes) / table.Scale;
        return table.Scale == rows.Scale && Math.Abs(volume - rows.StoredVolume) <= Rounding * rows.StoredVolume;
    }

    private static ResultWeights Pack(LevelWeights[] tables, long volume) => new(
        tables[0].Scale,
        volume,
        Array.ConvertAll(tables, table => Varints.Pack(table.Volumes)),
        Array.ConvertAll(tables, table => Varints.Pack(table.Cuts)));

    /// <param name="rowOf">For each vertex, the row of the table that has its community.</param>
    private static LevelWeights ByPlace(LevelWeights table, int[] rowOf, CommunityList list)
    {
        LevelWeights ordered = new(new long[list.Count], new long[list.Count], table.Scale);
        for (int place = 0; place < list.Count; place++)
        {
            int row = rowOf[list[place][0]];
            ordered.Volumes[place] = table.Volumes[row];
            ordered.Cuts[place] = table.Cuts[row];
        }

        return ordered;
    }

    private LevelWeights Unpack(int table) => new(Varints.Unpack(_volumes[table]), Varints.Unpack(_cuts[table]), _scale);
}
