using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Tests.Algorithms;

/// <summary>
/// Minus the code length of the two-level map equation, without the vertices' own entropy, which no partition changes.
/// It is an objective that is not linear and keeps state: the weight of the edges that leave each community.
/// It counts those anew after each sub-round, which is simple and slow.
/// </summary>
internal readonly struct MapEquation : IObjective<MapEquation>
{
    public static bool IsLinear => false;

    private ExitWeights Exits { get; init; }

    private double Volume { get; init; }

    public long[] VertexWeights(LevelGraph graph) => graph.Strengths;

    public MapEquation ForPartition(JobContext job, LevelGraph graph, int[] labels) =>
        new() { Exits = new(job.Team, graph, labels), Volume = graph.Volume };

    public double GainOverBeingAlone(MovingVertex vertex, CandidateCommunity community)
    {
        // All of these are as they would be with the vertex alone.
        double ofVertex = Exits.OfVertices[vertex.Number];
        double total = Exits.Total + (2.0 * vertex.Own.Links);
        double ofCommunity = Exits.OfCommunities[community.Label];
        if (community.Label == vertex.Own.Label)
        {
            ofCommunity += (2.0 * community.Links) - ofVertex;
        }

        double saved = 2.0 * community.Links;
        double apart = PLogP(total) + CodeLength(ofCommunity, community.Weight) + CodeLength(ofVertex, vertex.Weight);
        double together = PLogP(total - saved) + CodeLength(ofCommunity + ofVertex - saved, community.Weight + vertex.Weight);
        return (apart - together) * Volume / 2;
    }

    public double LeastGain(long vertexWeight) => 1e-12 * Volume;

    public void OnMoved(MovingVertex vertex, CandidateCommunity target)
    {
        long ofVertex = Exits.OfVertices[vertex.Number];
        Exits.Add(vertex.Own.Label, (2 * vertex.Own.Links) - ofVertex);
        Exits.Add(target.Label, ofVertex - (2 * target.Links));
    }

    public void OnSubRoundEnded() => Exits.Recount();

    public double Quality(JobContext job, LevelGraph graph)
    {
        MapEquation level = ForPartition(job, graph, [.. Enumerable.Range(0, graph.VertexCount)]);
        return -level.PLogP(level.Exits.Total) - level.Exits.OfVertices.Zip(graph.Strengths, (e, v) => level.CodeLength(e, v)).Sum();
    }

    /// <summary>One community's terms.</summary>
    private double CodeLength(double exit, double volume) => PLogP(exit + volume) - (2 * PLogP(exit));

    private double PLogP(double weight) => weight > 0 ? weight / Volume * Math.Log2(weight / Volume) : 0;

    private sealed class ExitWeights
    {
        private readonly Team _team;
        private readonly LevelGraph _graph;
        private readonly int[] _labels;

        public ExitWeights(Team team, LevelGraph graph, int[] labels)
        {
            _team = team;
            _graph = graph;
            _labels = labels;
            OfVertices = Count([.. Enumerable.Range(0, graph.VertexCount)]);
            Recount();
        }

        public long[] OfVertices { get; }

        public long[] OfCommunities { get; private set; } = [];

        public long Total { get; private set; }

        public void Add(int label, long weight)
        {
            OfCommunities[label] += weight;
            Total += weight;
        }

        public void Recount()
        {
            OfCommunities = Count(_labels);
            Total = OfCommunities.Sum();
        }

        private long[] Count(int[] labels)
        {
            long[] exits = new long[labels.Length];
            for (int vertex = _graph.Rows.First; vertex < _graph.Rows.End; vertex++)
            {
                Row row = _graph.Rows[vertex];
                for (int place = 0; place < row.Length; place++)
                {
                    exits[labels[vertex]] += labels[row.Targets[place]] == labels[vertex] ? 0 : row.WeightAt(place);
                }
            }

            _team.AddUp(exits);
            return exits;
        }
    }
}
