using NativePen.Numerics;

namespace NativePen.Native;

/// <summary>The words that an option may take, declared once for reading, writing and error messages.</summary>
internal sealed class Choices<T>(params (string Word, T Value)[] choices)
    where T : struct
{
    public T? Find(string word) => Array.FindIndex(choices, choice => choice.Word == word) is int k and >= 0 ? choices[k].Value : null;

    public string WordFor(T value) => choices.First(choice => choice.Value.Equals(value)).Word;

    public override string ToString() => string.Join(", ", choices.Select(choice => Dialect.Quote(choice.Word)));
}
