using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coterie.Algorithms.Global.Levels;

/// <summary>How many 32-bit words a weight takes. With none, each weight is 1.</summary>
internal enum WeightWords
{
    None,
    One,
    Two,
}

/// <summary>A vertex's neighbours in no particular order, followed by their whole-number weights.</summary>
internal readonly ref struct Row(Span<int> words, int length)
{
    private readonly Span<int> _words = words;

    /// <summary>The number of neighbours.</summary>
    public int Length => length;

    public Span<int> Targets => _words[..length];

    /// <summary>The weights, if each takes one word.</summary>
    public Span<uint> NarrowWeights => MemoryMarshal.Cast<int, uint>(_words[length..]);

    /// <summary>The weights, if each takes two words.</summary>
    public Span<long> WideWeights => MemoryMarshal.Cast<int, long>(_words[length..]);

    public Span<int> Words => _words;

    public WeightWords Weights
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (_words.Length == length)
            {
                return WeightWords.None;
            }

            return _words.Length == 2 * length ? WeightWords.One : WeightWords.Two;
        }
    }

    /// <summary>The words of a row with so many neighbours.</summary>
    public static int SizeOf(int length, WeightWords weights) => length * (1 + (int)weights);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long WeightAt(int place) => Weights switch
    {
        WeightWords.None => 1,
        WeightWords.One => NarrowWeights[place],
        _ => WideWeights[place],
    };
}
