using System.Runtime.CompilerServices;

namespace Coterie.Engine.Graphs;

/// <summary>
/// One byte that spares a search the way to an edited row. It is 0 if the vertex's row was not edited, 255 if the row has weights
/// or is too long, and otherwise the row's degree plus 1.
/// </summary>
internal readonly record struct StrengthCode(byte Value)
{
    private const byte LookInRow = byte.MaxValue;

    public bool IsEdited => Value != 0;

    /// <summary>Whether <see cref="DegreeOr"/> may be used.</summary>
    public bool GivesDegree => Value != LookInRow;

    public static StrengthCode Of(int degree, bool hasWeights) => new(hasWeights ? LookInRow : (byte)Math.Min(degree + 1, LookInRow));

    /// <summary>The edited degree, or else the stored one. It has no branch, since whether a row was edited cannot be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int DegreeOr(int storedDegree)
    {
        int editedDegreeOrMinusOne = Value - 1;
        int allOnesIfUnedited = editedDegreeOrMinusOne >> 31;
        return ((storedDegree + 1) & allOnesIfUnedited) + editedDegreeOrMinusOne;
    }
}
