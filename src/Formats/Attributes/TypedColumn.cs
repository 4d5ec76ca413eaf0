namespace Coterie.Formats.Attributes;

/// <summary>An attribute whose type has been settled, and the way from its cells to its values.</summary>
internal sealed class TypedColumn
{
    private readonly string? _termSeparator;
    private readonly bool _commaIsDecimal;
    private readonly bool _holdsNumbers;

    /// <param name="chosen">Null to guess.</param>
    /// <param name="commasAreDecimal">Whether the file as a whole shows that they are.</param>
    public TypedColumn(ColumnProfile profile, ColumnType? chosen, bool commasAreDecimal, InputFile file)
    {
        Column = new(profile.Name, chosen ?? profile.Guess);
        _termSeparator = profile.TermSeparator;
        _holdsNumbers = Column.Type == ColumnType.Numeric || (chosen is null && profile.AreCodes);
        _commaIsDecimal = profile.NotWithComma is null && (profile.NotWithPoint is not null || commasAreDecimal);
        string name = SafeText.Quote(profile.Name);
        if (profile.FirstNonNumber is { } odd)
        {
            if (_holdsNumbers)
            {
                throw file.ErrorAt(odd.Line, $"{SafeText.Quote(odd.Text)} is not a number like the others, and {name} is to be numeric");
            }

            if (chosen is null && profile.AreMostlyNumbers && Column.Type == ColumnType.Discrete)
            {
                file.Note($"The attribute {name} is not numeric, because line {odd.Line} has {SafeText.Quote(odd.Text)}.");
            }
        }
        else if (_holdsNumbers
            && profile is { ShowsDecimalMark: false, Ambiguous: { } cell }
            && (_commaIsDecimal || cell.Text.Contains(',')))
        {
            file.Note(
                $"In {name}, {SafeText.Quote(cell.Text)} on line {cell.Line} was read as {AttributeValue.Show(Read(cell.Text)!)}; " +
                "if that is wrong, write plain numbers.");
        }
    }

    public AttributeColumn Column { get; }

    /// <summary>Null if the cell holds no value.</summary>
    public object? Read(string cell)
    {
        if (Column.Type == ColumnType.Terms)
        {
            string[] terms = NumberCells.IsMissing(cell) ? [] : [.. TermList.Split(cell, _termSeparator)];
            return terms.Length > 0 ? terms : null;
        }

        if (!_holdsNumbers)
        {
            return cell;
        }

        if (NumberCells.Parse(cell, _commaIsDecimal) is not { } number)
        {
            return null;
        }

        return Column.Type == ColumnType.Numeric ? number : AttributeValue.Show(number);
    }
}
