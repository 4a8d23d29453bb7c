from timetabling.serving.store import Store


def test_the_oldest_make_room():
    store = Store(most_bytes=300)
    for key in "abcad":
        store.put(key, key.encode() * 99)
    assert [store.get(key) for key in "abcd"] == [b"a" * 99, None, b"c" * 99, b"d" * 99]


def test_a_file_is_shared_and_a_busy_one_only_misses(tmp_path):
    one, other = Store(), Store()
    for store in (one, other):
        store.open(tmp_path / "pages")
    one.put("page", b"first")
    one._database.execute("BEGIN IMMEDIATE")
    other.put("later", b"second")
    assert (other.get("page"), other.get("later")) == (b"first", None)
