using Coterie.Algorithms.Describing;
using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Engine.Results;

/// <summary>What a result stores about its communities beside their members, because finding it needs the graph.</summary>
/// <param name="Weights">Null in a result of 0.1.109.</param>
/// <param name="Described">One for each level that the job has described.</param>
internal sealed record Annotations(ResultWeights? Weights, Descriptions[] Described)
{
    public static Annotations Load(Bundle bundle) => new(ResultWeights.Load(bundle), Descriptions.Load(bundle));

    public Descriptions? DescriptionsAt(int level) => Array.Find(Described, descriptions => descriptions.Level == level);

    public void Save(Bundle bundle)
    {
        Weights?.Save(bundle);
        Descriptions.Save(Described, bundle);
    }
}
