using Coterie.Algorithms.Global.Results;
using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Consensus;

/// <summary>The communities of one run, or of the consensus of several.</summary>
/// <param name="Labels">Numbered in the order of their first vertices, or <see cref="Collections.Labels.None"/>.</param>
internal sealed record Answer(int[] Labels, Certainty? Certainty = null) : IStorable<Answer>
{
    public static Answer? Load(Bundle bundle, string prefix) =>
        bundle.Get<int>(prefix + "labels") is { } labels ? new(labels, Certainty.Load(bundle, prefix)) : null;

    public void Save(Bundle bundle, string prefix)
    {
        bundle.Set(prefix + "labels", Labels);
        Certainty?.Save(bundle, prefix);
    }
}
