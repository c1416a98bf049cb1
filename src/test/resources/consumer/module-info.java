module example {
    requires org.pipekrylov;
}
