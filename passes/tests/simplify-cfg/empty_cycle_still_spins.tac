function @f() {
one:
    goto two
two:
    goto three
three:
    goto one
}
