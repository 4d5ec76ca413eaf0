using System.Buffers;
using System.Text;

namespace Coterie.Formats.Conditions;

internal enum ConditionTokenKind
{
    Word,
    Quoted,
    Sign,
    End,
}

/// <param name="Start">Its place in the text, from 0.</param>
internal readonly record struct ConditionToken(ConditionTokenKind Kind, string Text, int Start);

/// <summary>Splits a condition into words, quoted texts and signs.</summary>
internal sealed class ConditionTokenizer
{
    // The condition is tested on every row.
    private const int LongestText = 4096;

    private static readonly SearchValues<char> SignLetters = SearchValues.Create("=!<>(),");
    private static readonly string[] PairedSigns = ["==", "!=", "<>", "<=", ">="];

    private readonly string _text;
    private readonly string _option;
    private int _place;

    public ConditionTokenizer(string text, string option)
    {
        _text = text;
        _option = option;
        Current = text.Length <= LongestText ? Read() : throw Error($"has more than the limit of {LongestText:N0} characters");
    }

    public ConditionToken Current { get; private set; }

    public ConditionToken Take()
    {
        ConditionToken taken = Current;
        Current = Read();
        return taken;
    }

    /// <summary>Moves on if this sign or keyword is next. In quotes, it would be neither.</summary>
    public bool TryTake(string text)
    {
        bool isNext = Current.Kind != ConditionTokenKind.Quoted && Current.Text.Equals(text, StringComparison.OrdinalIgnoreCase);
        if (isNext)
        {
            Take();
        }

        return isNext;
    }

    public InputException Expected(string wanted) => Current.Kind == ConditionTokenKind.End
        ? Error($"ends where it needs {wanted}")
        : Error($"has {SafeText.Quote(Current.Text)} at character {Current.Start + 1}, where it needs {wanted}");

    public InputException Error(string fault) => new($"{_option} {fault}.");

    private ConditionToken Read()
    {
        _place = _text.Length - _text.AsSpan(_place).TrimStart().Length;
        int start = _place;
        if (start == _text.Length)
        {
            return new(ConditionTokenKind.End, "", start);
        }

        if (_text[start] is '"' or '\'')
        {
            return new(ConditionTokenKind.Quoted, ReadQuoted(), start);
        }

        if (SignLetters.Contains(_text[start]))
        {
            _place += PairedSigns.Any(sign => _text.AsSpan(start).StartsWith(sign)) ? 2 : 1;
            return new(ConditionTokenKind.Sign, _text[start.._place], start);
        }

        while (_place < _text.Length && !char.IsWhiteSpace(_text[_place]) && !SignLetters.Contains(_text[_place]))
        {
            _place++;
        }

        return new(ConditionTokenKind.Word, _text[start.._place], start);
    }

    /// <summary>A quote that is doubled stands for itself, as in CSV and SQL.</summary>
    private string ReadQuoted()
    {
        int opening = _place;
        char quote = _text[opening];
        StringBuilder text = new();
        while (true)
        {
            int closing = _text.IndexOf(quote, _place + 1);
            if (closing < 0)
            {
                throw Error($"has a quote at character {opening + 1} that is never closed");
            }

            text.Append(_text.AsSpan((_place + 1)..closing));
            _place = closing + 1;
            if (_place == _text.Length || _text[_place] != quote)
            {
                return text.ToString();
            }

            text.Append(quote);
        }
    }
}
