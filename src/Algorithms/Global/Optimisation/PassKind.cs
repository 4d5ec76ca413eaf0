namespace Coterie.Algorithms.Global.Optimisation;

/// <summary>How much care a pass of <see cref="Multilevel"/> takes.</summary>
internal enum PassKind
{
    /// <summary>As <see cref="Plain"/>, but a large level ends once moves gain little. For what is improved later or only judged.</summary>
    Draft,

    /// <summary>Louvain's.</summary>
    Plain,

    /// <summary>Leiden's, which refines before it aggregates.</summary>
    Refining,
}
