namespace Coterie.Engine.Names;

/// <summary>Name order, on UTF-8: integers of any length by value, with 007 before 7, and then all other names by code point.</summary>
internal static class NameOrder
{
    public static bool IsInteger(ReadOnlySpan<byte> name)
    {
        ReadOnlySpan<byte> digits = name is [(byte)'-', .. var rest] ? rest : name;
        return digits is [<= (byte)'9', ..] && !digits.ContainsAnyExceptInRange((byte)'0', (byte)'9');
    }

    public static int Compare(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        bool isInteger = IsInteger(first);
        if (isInteger != IsInteger(second))
        {
            return isInteger ? -1 : 1;
        }

        int byValue = isInteger ? CompareValues(first, second) : 0;
        return byValue != 0 ? byValue : first.SequenceCompareTo(second);
    }

    private static int CompareValues(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        bool negative = first[0] == '-';
        if (negative != (second[0] == '-'))
        {
            return negative ? -1 : 1;
        }

        first = first[(negative ? 1 : 0)..].TrimStart((byte)'0');
        second = second[(negative ? 1 : 0)..].TrimStart((byte)'0');
        int bySize = first.Length != second.Length ? first.Length - second.Length : first.SequenceCompareTo(second);
        return negative ? -bySize : bySize;
    }
}
