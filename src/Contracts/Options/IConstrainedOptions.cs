namespace Coterie.Contracts.Options;

/// <summary>Options that can each be in range and still contradict each other.</summary>
internal interface IConstrainedOptions
{
    /// <summary>A sentence that says what cannot hold together, or null.</summary>
    string? FindContradiction();
}
