namespace Coterie.Cli.Evaluation;

/// <summary>Numbers the names of vertices from 0, in the order in which they are first met.</summary>
internal sealed class NameNumbers
{
    private readonly OrderedDictionary<string, int> _numbers = [];

    public int Count => _numbers.Count;

    public int Number(string name)
    {
        _numbers.TryAdd(name, Count, out int number);
        return number;
    }

    public int[] Number(IEnumerable<string> names) => [.. names.Select(Number)];

    public string NameOf(int number) => _numbers.GetAt(number).Key;
}
