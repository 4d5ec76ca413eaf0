using Coterie.Algorithms.Collections;
using Coterie.Algorithms.Global.Levels;
using Coterie.Algorithms.Global.Objectives;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>What is gained if two vertices, each of which is alone, join.</summary>
internal delegate double JoiningGain(int vertex, int other, long links);

/// <summary>
/// An objective, and the limit under which it is maximised. Code above a pass of <see cref="Multilevel"/> holds this,
/// and so need not be generic.
/// </summary>
internal abstract class Goal(int? maxSize)
{
    /// <summary>The most original vertices in a community.</summary>
    public int? MaxSize => maxSize;

    /// <inheritdoc cref="IObjective{TSelf}.Magnitude"/>
    public abstract double Magnitude { get; }

    public static Goal Of<TObjective>(TObjective objective, int? maxSize = null)
        where TObjective : struct, IObjective<TObjective> => new Typed<TObjective>(objective, maxSize);

    /// <summary>Modularity under the graph's null model.</summary>
    public static Goal OfModularity(LevelGraph graph, double resolution, int? maxSize = null) =>
        graph.FirstSideStrengths is null ? Of(new Modularity(resolution), maxSize) : Of(new BipartiteModularity(resolution), maxSize);

    /// <inheritdoc cref="Multilevel.Run"/>
    public abstract Solution Pass(Multilevel multilevel, PassKind kind, int[]? start, long seed, Focus? focus = null);

    /// <summary>That of the partition whose communities are this graph's vertices.</summary>
    public abstract double Quality(JobContext job, LevelGraph graph);

    /// <inheritdoc cref="IObjective{TSelf}.ValueOf"/>
    public abstract double ValueOf(LevelGraph graph, double quality);

    /// <summary>Every worker calls it at the same point.</summary>
    public abstract JoiningGain GainsOfJoining(JobContext job, LevelGraph graph);

    private sealed class Typed<TObjective>(TObjective objective, int? maxSize) : Goal(maxSize)
        where TObjective : struct, IObjective<TObjective>
    {
        public override double Magnitude => TObjective.Magnitude;

        public override Solution Pass(Multilevel multilevel, PassKind kind, int[]? start, long seed, Focus? focus = null) =>
            multilevel.Run(objective, kind, start, seed, focus, MaxSize);

        public override double Quality(JobContext job, LevelGraph graph) => objective.Quality(job, graph);

        public override double ValueOf(LevelGraph graph, double quality) => objective.ValueOf(graph, quality);

        public override JoiningGain GainsOfJoining(JobContext job, LevelGraph graph)
        {
            TObjective ready = objective.ForPartition(job, graph, Labels.Singletons(graph.VertexCount));
            long[] weights = ready.VertexWeights(graph);
            return (vertex, other, links) =>
                ready.GainOverBeingAlone(new(vertex, weights[vertex], Own: new(vertex, 0, 0)), new(other, links, weights[other]));
        }
    }
}
