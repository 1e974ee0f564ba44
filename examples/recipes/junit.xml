<?xml version="1.0" encoding="utf-8"?>
<testsuites name="pytest tests">
<testsuite name="pytest" errors="0" failures="0" skipped="0" tests="6" time="0.591">
<testcase classname="tests.test_shop" name="test_shipping[1.5-5]" time="0.030" />
<testcase classname="tests.test_shop" name="test_shipping[30-15]" time="0.025" />
<testcase classname="tests.test_shop.TestPrice" name="test_member" time="0.054" />
<testcase classname="tests.test_shop.TestPrice" name="test_guest" time="0.044" />
<testcase classname="tests.test_shop.TestPrice" name="test_negative" time="0.014" />
<testcase classname="tests.test_shop" name="test_checkout" time="0.304" />
</testsuite>
</testsuites>
