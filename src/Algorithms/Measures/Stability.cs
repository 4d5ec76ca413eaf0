namespace Coterie.Algorithms.Measures;

/// <summary>How far repeated runs agree: the size of the intersection of their sets over that of the union.</summary>
public sealed class Stability
{
    private readonly Dictionary<int, int> _appearances = [];
    private int _runs;

    /// <summary>Null while no run has had a member.</summary>
    public double? Value =>
        _appearances.Count == 0 ? null : (double)_appearances.Values.Count(count => count == _runs) / _appearances.Count;

    public void Add(ReadOnlySpan<int> members)
    {
        _runs++;
        foreach (int member in members)
        {
            _appearances[member] = _appearances.GetValueOrDefault(member) + 1;
        }
    }
}
