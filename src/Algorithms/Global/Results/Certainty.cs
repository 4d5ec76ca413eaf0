using Coterie.Algorithms.Teamwork;

namespace Coterie.Algorithms.Global.Results;

/// <summary>How far the runs of a consensus bear it out.</summary>
/// <param name="Confidences">
/// For each vertex, the share of the rest of its community that a run puts with it, on average, or less if its edges leave doubt.
/// </param>
/// <param name="Stabilities">By label, the Jaccard index of the community and the one most like it in a run, on average.</param>
/// <param name="Agreement">The adjusted Rand index of the consensus and a run, on average.</param>
internal sealed record Certainty(float[] Confidences, float[] Stabilities, double Agreement)
{
    public static Certainty? Load(Bundle bundle, string prefix) =>
        bundle.Get<float>(prefix + "certainty/confidences") is { } confidences
            ? new(confidences, bundle.Get<float>(prefix + "certainty/stabilities")!, bundle.GetValue(prefix + "certainty/agreement", 0.0))
            : null;

    public void Save(Bundle bundle, string prefix)
    {
        bundle.Set(prefix + "certainty/confidences", Confidences);
        bundle.Set(prefix + "certainty/stabilities", Stabilities);
        bundle.SetValue(prefix + "certainty/agreement", Agreement);
    }
}
