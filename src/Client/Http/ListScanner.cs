using System.Text.Json;

namespace Coterie.Client.Http;

/// <summary>Takes the items of one list from a JSON answer as it arrives, and passes over the rest without holding it.</summary>
/// <param name="field">The field of the answer that has the list, or null if the answer is the list.</param>
internal sealed class ListScanner<T>(AnswerBuffer buffer, string? field, ValueReader<T> read)
{
    private JsonReaderState _state;
    private bool _listIsNext = field is null;
    private bool _isInList;

    public bool HasEnded { get; private set; }

    /// <summary>Adds the items that have arrived whole.</summary>
    public void Scan(List<T> items)
    {
        Utf8JsonReader reader = new(buffer.Unread, buffer.HasEnded, _state);
        while (!HasEnded)
        {
            Utf8JsonReader before = reader;
            if (!reader.Read() || !TryStep(ref reader, items))
            {
                reader = before;
                break;
            }
        }

        _state = reader.CurrentState;
        buffer.Take((int)reader.BytesConsumed);
        if (buffer.HasEnded && !HasEnded)
        {
            throw new JsonException("The answer lacks the list.");
        }
    }

    /// <summary>False if the token begins an item whose end has not arrived.</summary>
    private bool TryStep(ref Utf8JsonReader reader, List<T> items)
    {
        if (!_isInList)
        {
            _isInList = _listIsNext && reader.TokenType == JsonTokenType.StartArray;
            _listIsNext = field is not null && reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 }
                && reader.ValueTextEquals(field);
            return true;
        }

        if (reader.TokenType == JsonTokenType.EndArray)
        {
            HasEnded = true;
            return true;
        }

        Utf8JsonReader item = reader;
        if (!reader.TrySkip())
        {
            return false;
        }

        items.Add(read(ref item));
        return true;
    }
}
