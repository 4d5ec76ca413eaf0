namespace Coterie.Cli.Plots;

/// <summary>Draws a job's result: the whole graph if it is small, and else a map whose communities open.</summary>
internal static class JobPlot
{
    // The explorer has the same limit.
    private const int LargestDrawnWhole = 2000;

    // A server takes the name in the address of a request.
    private const int LongestNameInAddress = 4000;

    public static async Task WriteAsync(PlotFile file, Job job, int? level, CancellationToken cancellation)
    {
        CommunityMap map = await job.GetMapAsync(new() { Level = level }, cancellation);
        bool isSmall = map.Vertices <= LargestDrawnWhole;
        Subgraph? whole = isSmall ? await job.GetSubgraphAsync(new() { Level = map.Level, Limit = LargestDrawnWhole }, cancellation) : null;
        Dictionary<int, Subgraph> opened = [];
        foreach ((int place, Community community) in map.Communities.Index())
        {
            string leader = community.Central?[0] ?? map.Survey.Hubs[place];
            JobSubgraphOptions piece = new()
            {
                Level = map.Level,
                Community = community.Id,
                Limit = isSmall ? 300 : 150,
                Fringe = 40,
                Around = Uri.EscapeDataString(leader).Length <= LongestNameInAddress ? leader : null,
            };
            opened[community.Id] = await job.GetSubgraphAsync(piece, cancellation);
        }

        file.Write(new { Kind = "job", Title = job.Info.Graph, Map = map, Whole = whole, Opened = opened });
    }
}
