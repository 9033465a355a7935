import pickle

from mirqam.core.errors import Message, SourceError, message_of


def test_an_error_keeps_its_key_and_arguments_on_its_way_from_a_worker():
    page = Message("Page {number} of {name}", number=2, name="{number}.pdf")
    error = pickle.loads(pickle.dumps(SourceError("{name} is empty.", name=page)))
    assert error.args == (str(error),) == ("Page 2 of {number}.pdf is empty.",)
    assert type(error.args[0]) is str
    message = message_of(error)
    assert (message.key, message.arguments["name"].key) == ("{name} is empty.", page.key)


def test_a_programs_own_errors_are_left_as_they_are():
    assert str(SourceError("{name} and {")) == message_of(SourceError("{name} and {"))
    assert (SourceError("a", 2).args, str(SourceError())) == (("a", 2), "")
