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

    /// <summary>That of the whole graph, in the whole numbers of the tables.</summary>
    internal long Volume { get; }

    /// <summary>Takes what the kernel has measured in passing, or else scans the edges.</summary>
    public static ResultWeights Measure(JobContext job, Grouping grouping) =>
        (grouping is Hierarchy hierarchy ? FromKernel(hierarchy, job.Host.OpenGraph()) : null) ?? Scan(job, grouping);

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
        Hierarchy hierarchy => ByPlace(Unpack(level, list.Count), hierarchy.LabelsAt(level), list),
        Dendrogram tree => ByPlace(Unpack(0, tree.Vertices + tree.Joins.Count), tree.ClustersAt(level), list),
        _ => Unpack(0, list.Count),
    };

    /// <summary>Null unless the kernel has weighed every level, and all of the stored graph's weight is in its communities.</summary>
    private static ResultWeights? FromKernel(Hierarchy hierarchy, IGraphView graph)
    {
        LevelWeights[] levels = new LevelWeights[hierarchy.Count];
        for (int level = 0; level < levels.Length; level++)
        {
            if (hierarchy.WeightsAt(level) is not { } weights)
            {
                return null;
            }

            levels[level] = weights;
        }

        long volume = levels[^1].Volumes.Sum();
        return Math.Abs((volume / levels[^1].Scale) - graph.Volume) <= Rounding * graph.Volume ? Pack(levels, volume) : null;
    }

    private static ResultWeights Scan(JobContext job, Grouping grouping)
    {
        job.Host.Report("measuring", 1);
        WholeRows rows = new(job);
        LevelWeights[] tables = grouping switch
        {
            Hierarchy hierarchy => WeightScans.OfHierarchy(rows, hierarchy),
            Dendrogram dendrogram => [WeightScans.OfDendrogram(rows, dendrogram)],
            _ => [WeightScans.OfCover(rows, grouping.At(0))],
        };
        return Pack(tables, rows.Volume);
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

    private LevelWeights Unpack(int table, int rows) =>
        new(Varints.Unpack(_volumes[table], rows), Varints.Unpack(_cuts[table], rows), _scale);
}
